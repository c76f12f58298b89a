// What a program's files import and declare, as the compiler has parsed and resolved them.

import path from "node:path";
import type { ProbeProgram } from "../model/program.js";
import { groupBy } from "../support/collections.js";
import { isDeclarationFile, isInPackage, isJavaScript } from "../support/paths.js";
import type { Node, OpenProgram, SourceFile } from "./open-program.js";

export type Imports = { specifier: Node; file: string }[];

export interface FileGraph {
  /** For every file but the compiler's libraries, those that it imports. */
  imports: Record<string, string[]>;
  /** The files that declare something for files that never import them. */
  ambient: string[];
}

const specifiersIn = (source: SourceFile): Node[] => [...(source.imports ?? []), ...(source.moduleAugmentations ?? [])];

/** The imports that are written in a file, without those that an option implies. */
export function importsOf(program: OpenProgram, source: SourceFile): Imports {
  return resolved(
    program,
    specifiersIn(source).filter(({ pos }) => pos >= 0),
  );
}

function resolved(program: OpenProgram, specifiers: Node[]): Imports {
  return program.symbolsAt(specifiers).flatMap((module, index) => {
    const target = module && program.declarationsOf(module).find(({ kind }) => kind === program.kinds.SourceFile);
    return target ? [{ specifier: specifiers[index] as Node, file: target.getSourceFile().fileName }] : [];
  });
}

/** The files that `tsc` checks among `starts` and all that they import, in its order. */
export function checkedImports(
  program: OpenProgram,
  { probeFile, compilerOptions }: ProbeProgram,
  starts: string[],
): string[] {
  const isSkipped = (file: string): boolean => Boolean(compilerOptions.skipLibCheck) && isDeclarationFile(file);
  const found = new Set([probeFile, ...starts]);
  for (const file of found) {
    const source = isSkipped(file) && isInPackage(file) ? undefined : program.sourceFile(file);
    if (!source) continue;
    for (const imported of importsOf(program, source)) found.add(imported.file);
    for (const { fileName } of source.referencedFiles ?? []) found.add(path.posix.join(file, "..", fileName));
  }
  return program.fileNames().filter((file) => found.has(file) && file !== probeFile && !isSkipped(file));
}

function isAmbient(source: SourceFile, { kinds }: OpenProgram): boolean {
  if (!source.externalModuleIndicator && !source.commonJsModuleIndicator) return true;
  if (source.moduleAugmentations?.length || source.libReferenceDirectives?.length) return true;
  return (
    isDeclarationFile(source.fileName) &&
    [...source.statements].some(({ kind }) => kind === kinds.NamespaceExportDeclaration)
  );
}

export function ambientFilesOf(program: OpenProgram, probeFile?: string): string[] {
  return program.fileNames().filter((file) => {
    // Listed by name, a package's JavaScript would be checked as the user's own.
    if (file === probeFile || file.endsWith(".json") || (isInPackage(file) && isJavaScript(file))) return false;
    const source = program.sourceFile(file);
    return source !== undefined && isAmbient(source, program);
  });
}

export function fileGraphOf(program: OpenProgram): FileGraph {
  const imports: FileGraph["imports"] = {};
  for (const file of program.fileNames()) {
    const source = program.sourceFile(file);
    imports[file] = source ? resolved(program, specifiersIn(source)).map((each) => each.file) : [];
  }
  // A file with only comments is no module, and yet gives the others nothing.
  function declaresAnything(file: string): boolean {
    const source = program.sourceFile(file);
    return Boolean(source?.statements.length || source?.libReferenceDirectives?.length);
  }
  return { imports, ambient: ambientFilesOf(program).filter(declaresAnything) };
}

/** The files that import any of some files. */
export function importersOf(files: string[], { imports }: FileGraph): string[] {
  const wanted = new Set(files);
  return Object.keys(imports).filter((file) => imports[file]?.some((target) => wanted.has(target)));
}

/** The changed files and all that import them, directly or not. */
export function withImporters(changed: string[], { imports }: FileGraph): Set<string> {
  const edges = Object.entries(imports).flatMap(([from, targets]) => targets.map((to) => ({ from, to })));
  const edgesTo = groupBy(edges, ({ to }) => to);
  const affected = new Set(changed);
  for (const file of affected) {
    for (const { from } of edgesTo.get(file) ?? []) affected.add(from);
  }
  return affected;
}
