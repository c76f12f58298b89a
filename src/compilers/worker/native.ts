// TypeScript 7.0 and later, through the synchronous API of the native executable.
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type * as Native from "typescript/sync";
import { isRecord } from "../../support/collections.js";
import { isDeclarationFile, toPosix } from "../../support/paths.js";
import { truncate } from "../../support/text.js";
import { readManifest } from "../installed.js";
import type { Diagnostic } from "../protocol.js";
import { type Backend, MESSAGE_LENGTH, type Node, type OpenProgram, type SourceFile } from "./backend.js";
import { callbackProjects, layeredProjects, type OpenProject } from "./native-snapshots.js";

type NativeNode = Parameters<Native.Checker["getTypeAtLocation"]>[0][number];

function flatten({ code, text, messageChain = [] }: Native.Diagnostic): Diagnostic["nested"] {
  return [{ code, message: truncate(text, MESSAGE_LENGTH) }, ...messageChain.flatMap(flatten)];
}

function toDiagnostic(diagnostic: Native.Diagnostic): Diagnostic {
  const [head, ...nested] = flatten(diagnostic);
  const { fileName, pos, code } = diagnostic;
  return { file: fileName || undefined, start: pos, code, message: head?.message ?? "", nested };
}

function entryPoint(folder: string, name: string): string {
  const { exports } = readManifest(folder);
  const target = isRecord(exports) ? (exports[`./${name}`] ?? exports[`./unstable/${name}`]) : undefined;
  if (typeof target !== "string") throw new Error(`the package has no "${name}" API`);
  return pathToFileURL(path.join(folder, target)).href;
}

function wrap(project: Native.Project, kinds: Record<string, number>, libraryFolder: string): OpenProgram {
  const { program, checker } = project;
  // Declarations give their paths in lower case where the file system ignores case.
  const libraryPrefix = `${libraryFolder}/lib.`.toLowerCase();
  const isLibrary = (file: string): boolean =>
    file.toLowerCase().startsWith(libraryPrefix) || file.startsWith("bundled:");
  return {
    kinds,
    fileNames: () => program.getSourceFileNames().filter((file) => !isLibrary(file)),
    sourceFile: (file) => program.getSourceFile(file) as unknown as SourceFile | undefined,
    symbolsAt: (nodes) => (nodes.length > 0 ? checker.getSymbolAtLocation(nodes as unknown as NativeNode[]) : []),
    aliasTarget: (alias) => checker.getImmediateAliasedSymbol(alias as Native.Symbol),
    declarationsOf: (symbol) =>
      (symbol as Native.Symbol).declarations
        .filter((handle) => !isLibrary(handle.path))
        .flatMap((handle) => (handle.resolve(project) ?? []) as unknown as Node[]),
    isDeclared: (symbol) => (symbol as Native.Symbol).declarations.length > 0,
    exportsOf: (module) => checker.getExportsOfModule(module as Native.Symbol).map(({ name }) => name),
    optionDiagnostics: () =>
      [...program.getConfigFileParsingDiagnostics(), ...program.getProgramDiagnostics()].map(toDiagnostic),
    syntaxDiagnostics: (file) => program.getSyntacticDiagnostics(file).map(toDiagnostic),
    semanticDiagnostics: (file) => program.getSemanticDiagnostics(file).map(toDiagnostic),
    // Asking for these checks every file, so it is done only where no other is left to check. Little can be lost:
    // a native checker places an error that has no node of its own at the node that it is checking.
    globalDiagnostics(checked) {
      const isDone = (file: string): boolean => checked.includes(file) || isDeclarationFile(file);
      const isFree = program.getCompilerOptions().skipLibCheck && program.getSourceFileNames().every(isDone);
      return isFree ? program.getGlobalDiagnostics().map(toDiagnostic) : [];
    },
    // The API's statistics leave out the checker that gives diagnostics.
    instantiationCount: () => null,
  };
}

/** The API differs from build to build. One that cannot be driven must not pass for a probe that crashes. */
function tryOut(backend: Backend, configFolder: string): void {
  const probeFile = `${configFolder}/recurse-bench-trial.ts`;
  const virtualFiles = { [probeFile]: "type Trial = Trial;" };
  const compilerOptions = { noLib: true, types: [] };
  const program = backend.open({
    configFolder,
    compilerOptions,
    ambientFiles: [],
    probeFile,
    virtualFiles,
    generation: 0,
  });
  const name = program.sourceFile(probeFile)?.statements[0]?.name;
  const [symbol] = name?.getStart() ? program.symbolsAt([name]) : [];
  if (!symbol || program.declarationsOf(symbol).length === 0 || program.semanticDiagnostics(probeFile).length === 0) {
    throw new Error("its API is not one that recurse-bench knows");
  }
}

export async function loadNativeBackend(folder: string, executable: string): Promise<Backend> {
  // The API asks for this, which came with Node 20.16.
  process.getBuiltinModule ??= createRequire(import.meta.url);
  const [sync, ast] = await Promise.all(["sync", "ast"].map((name) => import(entryPoint(folder, name))));
  const openProject: OpenProject = !("createSnapshot" in sync.API.prototype)
    ? callbackProjects(sync)
    : layeredProjects(sync);
  const libraryFolder = toPosix(path.dirname(executable));
  const backend: Backend = { open: (program) => wrap(openProject(program), ast.SyntaxKind, libraryFolder) };
  tryOut(backend, libraryFolder);
  return backend;
}
