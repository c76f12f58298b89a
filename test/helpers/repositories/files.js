// The files of a repository that is given as data.

import path from "node:path";
import { installed } from "../project.js";
import { modulesOf, packageOf } from "./model.js";

const COMMON = { lib: ["es5"], types: [], skipLibCheck: true, target: "es2020", module: "esnext" };

const asJson = (value) => `${JSON.stringify(value, null, 2)}\n`;
const importName = (owner) => `@acme/${owner.name}`;

function relative(from, to) {
  const steps = path.posix.relative(from, to);
  return steps.startsWith(".") ? steps : `./${steps}`;
}

/** Where the statement is gone, the import still leads to the place that it had. */
function sourceOf(repository, use) {
  const module = modulesOf(repository).find(({ statements }) => statements.includes(use.target));
  if (module) use.source = { file: module.file, owner: packageOf(repository, module) };
  return use.source;
}

function specifierOf(repository, owner, module, use) {
  const source = sourceOf(repository, use);
  if (source.owner !== owner && repository.layout === "workspace") return importName(source.owner);
  const folder = path.posix.dirname(`${owner.folder}/src/${module.file}`);
  return relative(folder, `${source.owner.folder}/src/${source.file}`);
}

function textOf(repository, owner, module) {
  const imports = [];
  const lines = module.statements.map((statement) => {
    const { kind, name, exportedAs, type } = statement;
    if (kind === "text") return statement.text;
    if (statement.writtenType) return `export declare const ${exportedAs}: ${statement.writtenType};`;
    if (kind === "value") return `export const ${exportedAs}: ${type} = ${type === "number" ? "1" : '"text"'};`;
    const specifier = specifierOf(repository, owner, module, statement);
    imports.push(`import { ${statement.importedAs} as for_${name} } from "${specifier}";`);
    return `export const ${exportedAs}${statement.isInferred ? "" : `: ${type}`} = for_${name};`;
  });
  return `${[...imports, ...lines, "export {};"].join("\n")}\n`;
}

function dependenciesOf(repository, owner) {
  const uses = owner.modules.flatMap(({ statements }) => statements).filter(({ kind }) => kind === "use");
  const used = uses.map((use) => sourceOf(repository, use).owner);
  return repository.packages.filter((other) => other !== owner && used.includes(other));
}

function manifestOf(repository, owner) {
  const types = owner.entry === "source" ? "./src/index.ts" : `./${owner.declarationDir ?? "dist"}/index.d.ts`;
  const dependencies = dependenciesOf(repository, owner).map((other) => [importName(other), "*"]);
  return {
    name: importName(owner),
    version: "1.0.0",
    ...(owner.entry === "exports" ? { exports: { ".": { types, default: "./dist/index.js" } } } : { types }),
    scripts: { build: owner.hasBuildConfig ? "tsc -p tsconfig.build.json" : "tsc" },
    dependencies: Object.fromEntries(dependencies),
  };
}

function tsconfigsOf(repository, owner) {
  const { hasReferences, emits } = repository;
  const kind = hasReferences ? { composite: true } : { declaration: true };
  const output = emits ? { ...kind, outDir: "dist", rootDir: "src", declarationDir: owner.declarationDir } : {};
  const references = dependenciesOf(repository, owner).map(({ folder }) => ({ path: relative(owner.folder, folder) }));
  const configWith = (options) => ({
    extends: relative(owner.folder, "tsconfig.base.json"),
    compilerOptions: { ...options, ...owner.options },
    include: ["src"],
    references: hasReferences ? references : undefined,
  });
  if (!owner.hasBuildConfig) return { "tsconfig.json": configWith(emits ? output : { noEmit: true }) };
  return {
    "tsconfig.json": configWith({ ...output, noEmit: true }),
    "tsconfig.build.json": { extends: "./tsconfig.json", compilerOptions: { noEmit: false } },
  };
}

function rootManifestOf({ layout, compiler, release }) {
  return {
    name: "root",
    private: true,
    workspaces: layout === "workspace" ? ["packages/*"] : undefined,
    devDependencies: { typescript: `file:${installed(compiler)}`, sizes: release },
  };
}

export function filesOf(repository) {
  const files = {
    ".gitignore": "node_modules\ndist\ntypes\n*.tsbuildinfo\n",
    "package.json": asJson(rootManifestOf(repository)),
    "tsconfig.base.json": asJson({
      compilerOptions: { ...COMMON, moduleResolution: "bundler", ...repository.options },
    }),
  };
  if (repository.hasReferences)
    files["tsconfig.json"] = asJson({
      files: [],
      references: repository.packages.map(({ folder: path }) => ({ path })),
    });
  for (const owner of repository.packages) {
    const add = (name, text) => Object.assign(files, { [path.posix.join(owner.folder, name)]: text });
    for (const [name, config] of Object.entries(tsconfigsOf(repository, owner))) add(name, asJson(config));
    for (const module of owner.modules) add(`src/${module.file}.ts`, textOf(repository, owner, module));
    if (repository.layout !== "workspace") continue;
    add("package.json", asJson(manifestOf(repository, owner)));
    add("src/index.ts", `${owner.modules.map(({ file }) => `export * from "./${file}";\n`).join("")}export {};\n`);
  }
  return files;
}
