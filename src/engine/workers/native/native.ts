// TypeScript 7.0 and later, through the synchronous API of the native executable.

import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type * as Native from "typescript/sync";
import type TS from "typescript-6";
import type { ProbeProgram, ProgramInput } from "../../../model/program.js";
import type { Node, OpenProgram, SourceFile, TypeReader } from "../../../source/open-program.js";
import type { Kind } from "../../../source/tree.js";
import { isRecord } from "../../../support/collections.js";
import { readManifest } from "../../../support/manifests.js";
import { isDeclarationFile, toPosix } from "../../../support/paths.js";
import { type Backend, LAYOUT_CODES } from "../inside/backend.js";
import { AS_SOURCE, typeReader } from "../inside/type-reader.js";
import { readNativeConfig } from "./config.js";
import { toDiagnostic } from "./diagnostics.js";
import { ReadAhead } from "./read-ahead.js";
import { callbackProjects, layeredProjects, type OpenProject } from "./snapshots.js";

type NativeNode = Parameters<Native.Checker["getTypeAtLocation"]>[0][number];

/** The API's module, and the connection where it is that of 7.1 or later. */
interface Loaded {
  sync: typeof Native;
  api: Native.API;
}

function nativeTypes({ sync, api }: Loaded, project: Native.Project, isLibrary: (file: string) => boolean): TypeReader {
  const { program, checker } = project;
  const ahead = new ReadAhead(sync, api, checker);
  return typeReader({
    readAhead: (types) => ahead.fetch(types as unknown as Native.Type[]),
    typesAt: (names) => checker.getTypeAtLocation(names as unknown as NativeNode[]) as unknown as TS.Type[],
    typeArgumentsOf(given) {
      const type = given as unknown as Native.TypeReference;
      return (ahead.typeArguments.get(type) ?? checker.getTypeArguments(type)) as unknown as TS.Type[];
    },
    checker: checker as unknown as TS.TypeChecker,
    flags: sync.TypeFlags,
    constituentsOf: (type) => (type as unknown as Native.UnionType).getTypes() as unknown as TS.Type[],
    typesOf(given) {
      const properties = given as unknown as Native.Symbol[];
      const known = properties.map((property) => ahead.propertyTypes.get(property));
      return (known.includes(undefined) ? checker.getTypeOfSymbol(properties) : known) as unknown as TS.Type[];
    },
    // One message in place of four: a deep result takes thousands.
    membersOf(given) {
      const type = given as unknown as Native.Type;
      const [properties, signatures, constructors, indexes] = api.batch(
        checker.getPropertiesOfType.gen(type),
        checker.getSignaturesOfType.gen(type, sync.SignatureKind.Call),
        checker.getSignaturesOfType.gen(type, sync.SignatureKind.Construct),
        checker.getIndexInfosOfType.gen(type),
      );
      const held = indexes.map(({ keyType, valueType, isReadonly }) => ({
        key: checker.typeToString(keyType),
        type: valueType,
        isReadonly,
      }));
      return { properties, signatures, constructors, indexes: held } as never;
    },
    constraintOf: (parameter) =>
      checker.getConstraintOfTypeParameter(parameter as unknown as Native.TypeParameter) as never,
    tupleOf(type) {
      const { readonly, elementFlags } = (type as unknown as Native.TypeReference).getTarget() as Native.TupleType;
      return { isReadonly: readonly, elementFlags };
    },
    isReadonly(given) {
      const property = given as unknown as Native.Symbol;
      return ahead.readonlyProperties.get(property) ?? checker.isReadonlySymbol(property);
    },
    isFromLibrary: (symbol) =>
      (symbol as unknown as Native.Symbol).declarations.some((handle) => isLibrary(handle.path)),
    declarationOf: (signature) =>
      (signature as unknown as Native.Signature).declaration?.resolve(project) as unknown as Node | undefined,
    printTypeArguments: (signature, at) =>
      (checker.getTypeArgumentsForResolvedSignature?.(signature as unknown as Native.Signature) ?? []).map((type) =>
        checker.typeToString(type, at as unknown as NativeNode, AS_SOURCE),
      ),
    instantiations: () => program.getStatistics?.().instantiationCount ?? null,
    work() {
      const statistics = program.getStatistics?.();
      if (!statistics) return null;
      return Object.values(statistics.relationCacheSizes).reduce(
        (sum, size) => sum + size,
        statistics.instantiationCount,
      );
    },
  });
}

/** In one message, whose requests the compiler answers in order. */
function countsAround({ api }: Loaded, { program, checker }: Native.Project, groups: Node[][]): number[] {
  const count = (): ReturnType<typeof program.getStatistics.gen> => program.getStatistics.gen();
  const requests = groups.flatMap((nodes) => [
    checker.getTypeAtLocation.gen(nodes as unknown as NativeNode[]),
    count(),
  ]);
  return api
    .batch(count(), ...requests)
    .flatMap((answer) => ("instantiationCount" in answer ? answer.instantiationCount : []));
}

function entryPoint(folder: string, name: string): string {
  const { exports } = readManifest(folder);
  const target = isRecord(exports) ? (exports[`./${name}`] ?? exports[`./unstable/${name}`]) : undefined;
  if (typeof target !== "string") throw new Error(`the package has no "${name}" API`);
  return pathToFileURL(path.join(folder, target)).href;
}

/** The API gives a new checker only where a file has changed, so a program with no probe gets this one to change. */
const MARKER_FILE = "recurse-bench-empty.ts";

function withChangingFile(input: ProgramInput): ProbeProgram {
  if (input.probeFile) return { ...input, probeFile: input.probeFile };
  const probeFile = `${input.configFolder}/${MARKER_FILE}`;
  return { ...input, probeFile, virtualFiles: { ...input.virtualFiles, [probeFile]: "export {};" } };
}

const isMarker = (file: string): boolean => file.endsWith(`/${MARKER_FILE}`);

function wrap(
  loaded: Loaded,
  project: Native.Project,
  kinds: Record<Kind, number>,
  libraryFolder: string,
): OpenProgram {
  const { program, checker } = project;
  // Declarations give their paths in lower case where the file system ignores case.
  const libraryPrefix = `${libraryFolder}/lib.`.toLowerCase();
  const isLibrary = (file: string): boolean =>
    file.toLowerCase().startsWith(libraryPrefix) || file.startsWith("bundled:");
  return {
    isNative: true,
    kinds,
    fileNames: () => program.getSourceFileNames().filter((file) => !isLibrary(file) && !isMarker(file)),
    libraryNames: () => program.getSourceFileNames().filter(isLibrary),
    sourceFile: (file) => program.getSourceFile(file) as unknown as SourceFile | undefined,
    symbolsAt: (nodes) => (nodes.length > 0 ? checker.getSymbolAtLocation(nodes as unknown as NativeNode[]) : []),
    shorthandValue: (property) => checker.getShorthandAssignmentValueSymbol(property as unknown as NativeNode),
    aliasTarget: (alias) => checker.getImmediateAliasedSymbol(alias as Native.Symbol),
    declarationsOf: (symbol) =>
      (symbol as Native.Symbol).declarations
        .filter((handle) => !isLibrary(handle.path))
        .flatMap((handle) => (handle.resolve(project) ?? []) as unknown as Node[]),
    isInLibrary: (symbol) => (symbol as Native.Symbol).declarations.some((handle) => isLibrary(handle.path)),
    isDeclared: (symbol) => (symbol as Native.Symbol).declarations.length > 0,
    exportsOf: (module) => checker.getExportsOfModule(module as Native.Symbol),
    optionDiagnostics: () =>
      [...program.getConfigFileParsingDiagnostics(), ...program.getProgramDiagnostics()].map(toDiagnostic),
    syntaxDiagnostics: (file) => program.getSyntacticDiagnostics(file).map(toDiagnostic),
    semanticDiagnostics: (file) =>
      program
        .getSemanticDiagnostics(file)
        .filter(({ code }) => !LAYOUT_CODES.includes(code))
        .map(toDiagnostic),
    declarationDiagnostics: (file) => program.getDeclarationDiagnostics(file).map(toDiagnostic),
    types: () => nativeTypes(loaded, project, isLibrary),
    // Asking for these checks every file, so it is done only where no other is left to check. Little can be lost:
    // a native checker places an error that has no node of its own at the node that it is checking.
    globalDiagnostics(checked) {
      const isDone = (file: string): boolean => checked.includes(file) || isDeclarationFile(file) || isMarker(file);
      const isFree = program.getCompilerOptions().skipLibCheck && program.getSourceFileNames().every(isDone);
      return isFree
        ? program
            .getGlobalDiagnostics()
            .filter(({ code }) => !LAYOUT_CODES.includes(code))
            .map(toDiagnostic)
        : [];
    },
    // The API's statistics leave out the checker that gives diagnostics.
    instantiationCount: () => null,
    countsAround: "getStatistics" in program ? (groups) => countsAround(loaded, project, groups) : undefined,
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
    rootFiles: [],
    references: [],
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
  const api: Native.API | undefined = "createSnapshot" in sync.API.prototype ? new sync.API() : undefined;
  const openProject: OpenProject = api ? layeredProjects(api) : callbackProjects(sync);
  const libraryFolder = toPosix(path.dirname(executable));
  const backend: Backend = {
    open: (program) =>
      wrap({ sync, api: api as Native.API }, openProject(withChangingFile(program)), ast.SyntaxKind, libraryFolder),
    // 7.0 tells neither a tsconfig's references nor its errors.
    readConfig: (file) => (api ? readNativeConfig(sync, api, file) : null),
  };
  tryOut(backend, libraryFolder);
  return backend;
}
