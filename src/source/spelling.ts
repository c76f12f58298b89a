// Spells a printed type as the author of a file would: through the imports that are there, or with new ones.

import { isBuiltin } from "node:module";
import path from "node:path";
import { isRecord, uniqueBy } from "../support/collections.js";
import { findPackage, readManifest } from "../support/manifests.js";
import {
  ancestors,
  findUp,
  importSpecifier,
  isRelativeSpecifier,
  isScript,
  packageFolderOf,
  shortPath,
  toPosix,
  withoutScriptExtension,
} from "../support/paths.js";
import { Names } from "./names.js";
import { isOfKind, nodesUnder } from "./nodes.js";
import type { CompilerSymbol, Node, OpenProgram, SourceFile } from "./open-program.js";

export interface NeededImport {
  name: string;
  specifier: string;
}

export interface WrittenType {
  text: string;
  imports: NeededImport[];
}

const IMPORTED_NAME = /import\("([^"]+)"(?:, \{[^)]*\})?\)\.([\w$]+)/g;

/** The name in the nearest package.json, which tells the packages of a workspace apart. */
function packageNameOf(file: string): string | undefined {
  const manifest = findUp(path.dirname(file), "package.json");
  const { name } = manifest ? readManifest(path.dirname(manifest)) : {};
  return typeof name === "string" ? name : undefined;
}

/** A package that is only installed for another may be gone after the next install, and pnpm hides it even now. */
function isOthersDependency(specifier: string, importer: string, isKnownPackage: boolean): boolean {
  if (isRelativeSpecifier(specifier) || isBuiltin(specifier)) return false;
  const name = /^(?:@[^/]+\/)?[^/]+/.exec(specifier)?.[0] ?? specifier;
  const names = [name, `@types/${name.replace(/^@(.*)\//, "$1__")}`];
  const folder = path.dirname(importer);
  // Any other specifier is one of the tsconfig's `paths`.
  if (!isKnownPackage && !names.some((each) => findPackage(each, folder))) return false;
  const fields = [...ancestors(folder)].flatMap((above) => Object.entries(readManifest(above)));
  const groups = fields.filter(([field]) => /dependencies$/i.test(field)).map(([, group]) => group);
  return !groups.filter(isRecord).some((group) => names.some((each) => Object.hasOwn(group, each)));
}

/** A way to the exports of a module that the file has already: its import, or a namespace that it has imported. */
interface Access {
  exports: readonly CompilerSymbol[];
  specifier: string;
  namespace?: string;
}

export class Speller {
  readonly #program: OpenProgram;
  readonly #names: Names;
  readonly #source: SourceFile;
  readonly #accesses: Access[];
  /** The names that the file imports or declares. */
  readonly #taken: Set<string | undefined>;

  constructor(program: OpenProgram, source: SourceFile) {
    this.#program = program;
    this.#names = new Names(program);
    this.#source = source;
    const imports = [...source.statements].filter((node) => isOfKind(program, node, "ImportDeclaration"));
    const accesses = imports.flatMap((declaration) => this.#accessesOf(declaration));
    this.#accesses = accesses.sort((a, b) => Number(!a.namespace) - Number(!b.namespace));
    this.#taken = new Set(
      [...source.statements, ...imports.flatMap((node) => [...nodesUnder(node)])].map(({ name }) => name?.text),
    );
  }

  #accessesOf(declaration: Node): Access[] {
    const specifier = declaration.moduleSpecifier as Node;
    const nodes = [specifier, ...[...nodesUnder(declaration)].flatMap(({ name }) => name ?? [])];
    return this.#program.symbolsAt(nodes).flatMap((symbol, at) => {
      const resolved = symbol && this.#names.resolve(symbol);
      if (!resolved?.symbol || (at > 0 && !this.#names.isModule(resolved))) return [];
      const namespace = at > 0 ? nodes[at]?.text : undefined;
      return { exports: this.#names.exportsOf(resolved.symbol), specifier: specifier.text ?? "", namespace };
    });
  }

  /** A package is imported by its name, and not by the path of the file that declares the type. */
  #specifierFor(module: string): string {
    if (!path.isAbsolute(module) && !isRelativeSpecifier(module)) return module;
    const folder = path.dirname(this.#source.fileName);
    const file = toPosix(path.resolve(folder, module));
    const packageFolder = packageFolderOf(file);
    if (packageFolder) return shortPath(packageFolder).replace(/^@types\//, "");
    const sibling = packageNameOf(file);
    if (sibling && sibling !== packageNameOf(this.#source.fileName)) return sibling;
    const relative = withoutScriptExtension(importSpecifier(folder, file)).replace(/\/index$/, "");
    const writesExtensions = this.#accesses.some(
      ({ specifier }) => isRelativeSpecifier(specifier) && isScript(specifier),
    );
    return writesExtensions ? `${withoutScriptExtension(importSpecifier(folder, file))}.js` : relative;
  }

  /** None where it needs a name that its module is known not to export, or a package that the project does not ask for. */
  spell(printed: string): WrittenType[] {
    let isWritable = true;
    const imports: NeededImport[] = [];
    const text = printed.replace(IMPORTED_NAME, (_, module: string, name: string) => {
      const fallback = this.#specifierFor(module);
      const offering = this.#accesses.filter(({ exports }) => exports.some((symbol) => symbol.name === name));
      const access = offering.find(({ specifier }) => specifier.startsWith(fallback)) ?? offering[0];
      if (access?.namespace) return `${access.namespace}.${name}`;
      if (!access && this.#accesses.some(({ specifier }) => specifier === fallback)) isWritable = false;
      if (!access && isOthersDependency(fallback, this.#source.fileName, fallback !== module)) isWritable = false;
      const specifier = access?.specifier ?? fallback;
      if (this.#taken.has(name))
        return this.#isImported(name, specifier) ? name : `import(${JSON.stringify(specifier)}).${name}`;
      imports.push({ name, specifier });
      return name;
    });
    return isWritable ? [{ text, imports: uniqueBy(imports, ({ name }) => name) }] : [];
  }

  #isImported(wanted: string, specifier: string): boolean {
    return [...this.#source.statements]
      .filter(({ moduleSpecifier }) => moduleSpecifier?.text === specifier)
      .some((declaration) => [...nodesUnder(declaration)].some(({ name }) => name?.text === wanted));
  }
}
