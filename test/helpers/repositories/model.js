// A small repository as data. A package has modules, a module has statements, and a statement may use another.

export const COMPILERS = ["typescript-5.9", "typescript-6", "typescript"];

/** Each is a line with one error. The last two need an option, and are harmless without it. */
export const FAULTS = [
  (name) => `export const ${name}: number = "text";`,
  (name) => `export const ${name} = [1].missing;`,
  (name) => `export const ${name} = class { private secret = 1; };`,
  (name) => `export function ${name}(untyped) { return 1; }`,
];

export const modulesOf = (repository) => repository.packages.flatMap(({ modules }) => modules);
export const statementsOf = (repository) => modulesOf(repository).flatMap(({ statements }) => statements);
export const packageOf = (repository, module) => repository.packages.find(({ modules }) => modules.includes(module));

export function newValue(random) {
  const name = random.name("value");
  return { kind: "value", name, exportedAs: name, type: random.pick(["number", "string"]) };
}

export const newFault = (random) => ({ kind: "text", isFault: true, text: random.pick(FAULTS)(random.name("fault")) });

/** With no written type, it hands the type that it is given on to its own users. */
export function newUse(random, target) {
  const name = random.name("use");
  const isInferred = random.chance(30);
  return { kind: "use", name, exportedAs: name, target, importedAs: target.exportedAs, type: target.type, isInferred };
}

/** What a module may use without a circle: all that is in earlier modules and packages. */
export function usableFrom(repository, module) {
  const modules = modulesOf(repository);
  const earlier = modules.slice(0, modules.indexOf(module));
  return earlier.flatMap(({ statements }) => statements).filter(({ kind }) => kind !== "text");
}

export function addModule(random, repository, owner) {
  const module = { file: `${random.pick(["", "", "parts/"])}${random.name("module")}`, statements: [newValue(random)] };
  owner.modules.push(module);
  const usable = usableFrom(repository, module);
  for (let count = usable.length > 0 ? 1 + random.below(2) : 0; count > 0; count -= 1)
    module.statements.push(newUse(random, random.pick(usable)));
  return module;
}

export function addPackage(random, repository) {
  const name = random.name("part");
  const owner = {
    name,
    folder: { single: ".", solution: name, workspace: `packages/${name}` }[repository.layout],
    options: {},
    entry: random.pick(["types", "types", "exports", repository.hasReferences ? "types" : "source"]),
    hasBuildConfig: repository.layout === "workspace" && !repository.hasReferences && random.chance(25),
    declarationDir: random.chance(20) ? "types" : undefined,
    modules: [],
  };
  repository.packages.push(owner);
  for (let count = 2 + random.below(2); count > 0; count -= 1) addModule(random, repository, owner);
  return owner;
}

export function newRepository(random) {
  const layout = random.pick(["single", "solution", "workspace", "workspace"]);
  const repository = {
    layout,
    hasReferences: layout === "solution" || (layout === "workspace" && random.chance(50)),
    emits: layout !== "single" || random.chance(50),
    compiler: random.pick([...COMPILERS, "typescript", "typescript"]),
    // From 6.0 it is on where nothing is said.
    options: random.chance(75) ? { strict: true } : {},
    packages: [],
  };
  for (let count = layout === "single" ? 1 : 2 + random.below(2); count > 0; count -= 1) addPackage(random, repository);
  for (let count = random.chance(50) ? 1 + random.below(3) : 0; count > 0; count -= 1)
    random.pick(modulesOf(repository)).statements.push(newFault(random));
  return repository;
}
