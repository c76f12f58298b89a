// What a branch may do to a repository. Whether that brings an error is for the oracle to say.

import {
  addModule,
  addPackage,
  modulesOf,
  newFault,
  newUse,
  newValue,
  packageOf,
  statementsOf,
  usableFrom,
} from "./model.js";

const valuesOf = (repository) => statementsOf(repository).filter(({ kind }) => kind === "value");
const otherType = (type) => (type === "number" ? "string" : "number");

function remove(items, item) {
  items.splice(items.indexOf(item), 1);
}

function takeOut(repository, statement) {
  // One that is reached in two ways has gone already.
  const module = modulesOf(repository).find(({ statements }) => statements.includes(statement));
  if (module) remove(module.statements, statement);
}

const usesOf = (repository, target) => statementsOf(repository).filter((each) => each.target === target);

/** With all that uses them, however indirectly. */
function removeUses(repository, statements) {
  for (const use of statements.flatMap((statement) => usesOf(repository, statement))) {
    takeOut(repository, use);
    removeUses(repository, [use]);
  }
}

function retype(repository, statement, type) {
  statement.type = type;
  for (const use of usesOf(repository, statement)) retype(repository, use, type);
}

const pickFault = (random, repository) => random.pick(statementsOf(repository).filter(({ isFault }) => isFault));

/** Each gives `false` where the repository has nothing for it. */
export const CHANGES = {
  "break a line": (random, repository) => random.pick(modulesOf(repository)).statements.push(newFault(random)),
  "break the syntax": (random, repository) =>
    random.pick(modulesOf(repository)).statements.push({ kind: "text", text: `let ${random.name("half")} = ;` }),
  "change a type, and not its uses"(random, repository) {
    const value = random.pick(valuesOf(repository));
    value.type = otherType(value.type);
  },
  "rename an export, and not its uses"(random, repository) {
    random.pick(valuesOf(repository)).exportedAs = random.name("renamed");
  },
  "change an option"(random, repository) {
    const { options } = random.pick([repository, ...repository.packages]);
    const choices = [{ strict: true }, { strict: false }, { noUnusedParameters: true }, { noSuchOption: true }];
    Object.assign(options, random.pick(choices));
  },

  "mend an error"(random, repository) {
    const fault = pickFault(random, repository);
    return Boolean(fault) && takeOut(repository, fault);
  },
  "change a type with its uses"(random, repository) {
    const value = random.pick(valuesOf(repository));
    retype(repository, value, otherType(value.type));
  },

  "add a module": (random, repository) => addModule(random, repository, random.pick(repository.packages)),
  "add a package": (random, repository) => repository.layout !== "single" && addPackage(random, repository),
  "add an export, and use it"(random, repository) {
    const [first, ...others] = modulesOf(repository);
    const value = newValue(random);
    first.statements.unshift(value);
    others.at(-1)?.statements.push(newUse(random, value));
  },

  "move a module"(random, repository) {
    random.pick(modulesOf(repository)).file = `moved/${random.name("module")}`;
  },
  "move a module to the package before"(random, repository) {
    const position = 1 + random.below(Math.max(1, repository.packages.length - 1));
    const [to, from] = repository.packages.slice(position - 1);
    return from?.modules.length > 1 && to.modules.push(from.modules.shift());
  },
  "move a package"(random, repository) {
    if (repository.layout === "single") return false;
    random.pick(repository.packages).folder += "-moved";
  },
  "move lines down": (random, repository) =>
    random.pick(modulesOf(repository)).statements.unshift({ kind: "text", text: "// One.\n// Two.\n" }),
  "use more"(random, repository) {
    const module = modulesOf(repository).at(-1);
    const usable = usableFrom(repository, module);
    return usable.length > 0 && module.statements.push(newUse(random, random.pick(usable)));
  },

  "delete a module"(random, repository) {
    const module = random.pick(modulesOf(repository));
    const owner = packageOf(repository, module);
    if (owner.modules.length === 1) return false;
    if (random.chance(60)) removeUses(repository, [...module.statements]);
    remove(owner.modules, module);
  },
  "delete a package"(random, repository) {
    if (repository.packages.length < 3) return false;
    const owner = random.pick(repository.packages);
    if (random.chance(60))
      removeUses(
        repository,
        owner.modules.flatMap(({ statements }) => statements),
      );
    remove(repository.packages, owner);
  },
};
