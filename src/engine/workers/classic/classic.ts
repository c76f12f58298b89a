import path from "node:path";
import { getHeapStatistics } from "node:v8";
import type TS from "typescript-6";
import type { ConfigReading, Diagnostic, ProgramInput } from "../../../model/program.js";
import type { Node, OpenProgram, SourceFile, TypeReader } from "../../../source/open-program.js";
import type { Kind } from "../../../source/tree.js";
import { getOrCreate } from "../../../support/collections.js";
import { foldersHolding, toPosix } from "../../../support/paths.js";
import { singleLine } from "../../../support/text.js";
import { type Backend, keepRecent, LAYOUT_CODES, programKey } from "../inside/backend.js";
import { isCovered, mountedFiles, realPathIn } from "../inside/mounts.js";
import { AS_SOURCE, typeReader } from "../inside/type-reader.js";
import { ELEMENT_FLAGS } from "../inside/type-shape.js";
import { readClassicConfig } from "./config.js";
import { toDiagnostic } from "./diagnostics.js";

const READONLY_CHECK_FLAG = 1 << 3;
/** Files need not be parsed or bound again when one of these changes. */
const ONLY_FOR_THE_CHECKER = [
  ...["outDir", "rootDir", "declarationDir", "declaration", "types", "skipLibCheck"],
  ...["strictNullChecks", "strictFunctionTypes", "exactOptionalPropertyTypes", "noUncheckedIndexedAccess"],
];
/** A checker with more types holds tens of megabytes, which is more than its program saves by being kept. */
const LARGE_CHECKER_TYPES = 30_000;
/** A full collection takes longer than a small probe, so it waits until there is this much to free. */
const TOLERATED_GARBAGE_BYTES = 64 * 2 ** 20;

/** Before 4.7 a program has two checkers. This is the one that gives diagnostics and counts. */
export function diagnosticsChecker(program: TS.Program): TS.TypeChecker {
  const older = program as { getDiagnosticsProducingTypeChecker?(): TS.TypeChecker };
  return older.getDiagnosticsProducingTypeChecker?.() ?? program.getTypeChecker();
}

function classicTypes(ts: typeof TS, program: TS.Program, isLibrary: (file: string) => boolean): TypeReader {
  const checker = diagnosticsChecker(program);
  const anywhere = program.getSourceFiles()[0] as TS.SourceFile;
  return typeReader({
    checker,
    flags: ts.TypeFlags,
    typesAt: (names) => names.map((name) => checker.getTypeAtLocation(name)),
    typeArgumentsOf: (type) => checker.getTypeArguments(type as TS.TypeReference),
    constituentsOf: (type) => (type as TS.UnionType).types,
    typesOf: (properties) => properties.map((property) => checker.getTypeOfSymbolAtLocation(property, anywhere)),
    membersOf: (type) => ({
      properties: checker.getPropertiesOfType(type),
      signatures: checker.getSignaturesOfType(type, ts.SignatureKind.Call),
      constructors: checker.getSignaturesOfType(type, ts.SignatureKind.Construct),
      indexes: [ts.IndexKind.String, ts.IndexKind.Number].flatMap((kind) => {
        const info = checker.getIndexInfoOfType(type, kind);
        return info
          ? { key: kind === ts.IndexKind.String ? "string" : "number", type: info.type, isReadonly: info.isReadonly }
          : [];
      }),
    }),
    constraintOf: (parameter) => parameter.getConstraint(),
    tupleOf(type) {
      const {
        readonly,
        elementFlags,
        minLength,
        hasRestElement,
        typeParameters = [],
      } = (type as TS.TupleTypeReference).target;
      // Before 4.0 a tuple has no flags, but its required elements come first and its rest last.
      const olderFlagAt = (index: number): number => {
        if (index < minLength) return ELEMENT_FLAGS.required;
        return hasRestElement && index === typeParameters.length - 1 ? ELEMENT_FLAGS.rest : ELEMENT_FLAGS.optional;
      };
      return {
        isReadonly: readonly,
        elementFlags: elementFlags ?? typeParameters.map((_, index) => olderFlagAt(index)),
      };
    },
    isReadonly: (property) =>
      property.flags & ts.SymbolFlags.Transient
        ? Boolean(
            (ts as unknown as { getCheckFlags(symbol: TS.Symbol): number }).getCheckFlags(property) &
              READONLY_CHECK_FLAG,
          )
        : Boolean(
            property.valueDeclaration &&
              ts.getCombinedModifierFlags(property.valueDeclaration) & ts.ModifierFlags.Readonly,
          ),
    isFromLibrary: ({ declarations }) =>
      declarations?.some((node) => isLibrary(node.getSourceFile().fileName)) ?? false,
    declarationOf: ({ declaration }) => declaration as unknown as Node | undefined,
    printTypeArguments(signature, at) {
      const flags = AS_SOURCE | ts.NodeBuilderFlags.WriteTypeArgumentsOfSignature | ts.NodeBuilderFlags.IgnoreErrors;
      const written = checker.signatureToSignatureDeclaration(signature, ts.SyntaxKind.CallSignature, at, flags);
      const printer = ts.createPrinter({ removeComments: true });
      return [...(written?.typeArguments ?? [])].map((node) =>
        singleLine(printer.printNode(ts.EmitHint.Unspecified, node, at.getSourceFile())),
      );
    },
    instantiations: () => program.getInstantiationCount?.() ?? null,
    work: () =>
      program.getInstantiationCount
        ? Object.values(program.getRelationCacheSizes()).reduce(
            (sum, size) => sum + size,
            program.getInstantiationCount(),
          )
        : null,
  });
}

export class ClassicBackend implements Backend {
  readonly #ts: typeof TS;
  readonly #libraryFolder: string;
  /** By options, which decide how a file is parsed and bound, then by name. */
  readonly #parsed = new Map<string, Map<string, { source: TS.SourceFile; generation?: number }>>();
  readonly #programs = new Map<string, TS.Program>();
  #mounts = "";
  #liveBytes = 0;

  constructor(ts: typeof TS) {
    this.#ts = ts;
    this.#libraryFolder = toPosix(path.dirname(this.#ts.getDefaultLibFilePath({})));
  }

  /** That of the last `open`. */
  get program(): TS.Program {
    return [...this.#programs.values()].at(-1) as TS.Program;
  }

  readConfig(file: string): ConfigReading | null {
    return readClassicConfig(this.#ts, file);
  }

  open(request: ProgramInput): OpenProgram {
    const ts = this.#ts;
    const { compilerOptions, configFolder, rootFiles, references, probeFile } = request;
    const { options, errors } = ts.convertCompilerOptionsFromJson(compilerOptions, configFolder);
    options.configFilePath = `${configFolder}/tsconfig.json`;
    const host = this.#host(request, options);
    // Before 6.0, all of `@types` can be had only by naming none, and then no other package can be added.
    if (options.types?.includes("*") && Number.parseInt(ts.version, 10) < 6) {
      const installed = ts.getAutomaticTypeDirectiveNames({ ...options, types: undefined }, host);
      options.types = options.types.flatMap((name) => (name === "*" ? installed : name));
    }
    const key = programKey(request);
    // Before 5.3 a parsed file holds its own resolutions, which another program may have changed since.
    const mounts = JSON.stringify(request.mounts ?? {});
    if (mounts !== this.#mounts) this.#programs.clear();
    this.#mounts = mounts;
    this.#releaseLargeChecker();
    this.#collectGarbage();
    // The old program lends its module resolutions. The checker is new.
    const oldProgram = this.#programs.get(key);
    const projectReferences = references.length > 0 ? references.map((file) => ({ path: file })) : undefined;
    const program = ts.createProgram({
      rootNames: probeFile ? [...rootFiles, probeFile] : rootFiles,
      options,
      host,
      oldProgram,
      projectReferences,
    });
    keepRecent(this.#programs, key, program);

    const isLibrary = (file: string): boolean => file.startsWith(`${this.#libraryFolder}/lib.`);
    const checker = (): TS.TypeChecker => program.getTypeChecker();
    const diagnosticsOf = (file: string, read: (source: TS.SourceFile) => readonly TS.Diagnostic[]): Diagnostic[] => {
      const source = program.getSourceFile(file);
      return source
        ? read(source)
            .filter(({ code }) => !LAYOUT_CODES.includes(code))
            .map(toDiagnostic)
        : [];
    };
    return {
      isNative: false,
      kinds: ts.SyntaxKind as unknown as Record<Kind, number>,
      fileNames: () =>
        program
          .getSourceFiles()
          .map(({ fileName }) => fileName)
          .filter((file) => !isLibrary(file)),
      libraryNames: () =>
        program
          .getSourceFiles()
          .map(({ fileName }) => fileName)
          .filter(isLibrary),
      sourceFile: (file) => {
        // Binding, which comes with the checker, is what gives nodes their parents.
        checker();
        return program.getSourceFile(file) as unknown as SourceFile | undefined;
      },
      symbolsAt: (nodes) => nodes.map((node) => checker().getSymbolAtLocation(node as unknown as TS.Node)),
      shorthandValue: (property) => checker().getShorthandAssignmentValueSymbol(property as unknown as TS.Node),
      aliasTarget: (alias) => checker().getImmediateAliasedSymbol(alias as TS.Symbol),
      declarationsOf: (symbol) =>
        ((symbol as TS.Symbol).declarations ?? []).filter(
          (declaration) => !isLibrary(declaration.getSourceFile().fileName),
        ) as unknown as Node[],
      isInLibrary: (symbol) =>
        ((symbol as TS.Symbol).declarations ?? []).some((node) => isLibrary(node.getSourceFile().fileName)),
      isDeclared: (symbol) => Boolean((symbol as TS.Symbol).declarations?.length),
      exportsOf: (module) => checker().getExportsOfModule(module as TS.Symbol),
      optionDiagnostics: () => [...errors, ...program.getOptionsDiagnostics()].map(toDiagnostic),
      syntaxDiagnostics: (file) => diagnosticsOf(file, program.getSyntacticDiagnostics),
      semanticDiagnostics: (file) => diagnosticsOf(file, program.getSemanticDiagnostics),
      declarationDiagnostics: (file) => diagnosticsOf(file, program.getDeclarationDiagnostics),
      types: () => classicTypes(ts, program, isLibrary),
      globalDiagnostics: () => program.getGlobalDiagnostics().map(toDiagnostic),
      instantiationCount: () => program.getInstantiationCount?.() ?? null,
    };
  }

  /** A kept program keeps its checker. */
  #releaseLargeChecker(): void {
    const [key = "", newest] = [...this.#programs].at(-1) ?? [];
    if (newest && newest.getTypeCount() > LARGE_CHECKER_TYPES) this.#programs.delete(key);
  }

  /** Left to itself, V8 would collect old checkers only after the next had grown beside them. */
  #collectGarbage(): void {
    if (getHeapStatistics().used_heap_size < this.#liveBytes + TOLERATED_GARBAGE_BYTES) return;
    globalThis.gc?.();
    this.#liveBytes = getHeapStatistics().used_heap_size;
  }

  #host(request: ProgramInput, options: TS.CompilerOptions): TS.CompilerHost {
    const ts = this.#ts;
    const { generation, configFolder } = request;
    const virtualFiles = { ...mountedFiles(request), ...request.virtualFiles };
    const virtualFolders = foldersHolding(Object.keys(virtualFiles));
    const isOnDisk = (file: string): boolean => !isCovered(request, real(file));
    const disk = ts.createCompilerHost(options);
    const affectingFiles = Object.entries(request.compilerOptions).filter(
      ([name]) => !ONLY_FOR_THE_CHECKER.includes(name),
    );
    const parsed = getOrCreate(this.#parsed, JSON.stringify(affectingFiles), () => new Map());
    // A package manager may lead to a mounted folder through a link.
    const real = (file: string): string => (request.mounts ? realPathIn(request, file) : file);
    const readFile = (file: string): string | undefined =>
      virtualFiles[real(file)] ?? (isOnDisk(file) ? disk.readFile(file) : undefined);
    return {
      ...disk,
      readFile,
      // As in an editor, a referenced project is read from its sources.
      ...{ useSourceOfProjectReferenceRedirect: () => request.references.length > 0 },
      // As in `tsc`, from 5.3.
      jsDocParsingMode: ts.JSDocParsingMode?.ParseForTypeErrors,
      getCurrentDirectory: () => configFolder,
      fileExists: (file) => real(file) in virtualFiles || (isOnDisk(file) && disk.fileExists(file)),
      directoryExists: (folder) =>
        virtualFolders.has(real(folder).replace(/\/$/, "")) || (isOnDisk(folder) && ts.sys.directoryExists(folder)),
      realpath: (file) => (request.mounts ? real(file) : (disk.realpath?.(file) ?? file)),
      getSourceFile: (file, language) => {
        const parse = (text: string): TS.SourceFile => {
          const mode = { jsDocParsingMode: ts.JSDocParsingMode?.ParseForTypeErrors };
          return ts.createSourceFile(file, text, typeof language === "object" ? { ...language, ...mode } : language);
        };
        if (file === request.probeFile) return parse(virtualFiles[file] ?? "");
        const key = `${typeof language === "object" ? language.impliedNodeFormat : ""}:${file}`;
        const kept = parsed.get(key);
        const isPlain = isOnDisk(file) && !(file in virtualFiles);
        if (isPlain && kept?.generation === generation) return kept.source;
        const text = readFile(file);
        if (text === undefined) return undefined;
        const source = kept?.source.text === text ? kept.source : parse(text);
        parsed.set(key, { source, generation: isPlain ? generation : undefined });
        return source;
      },
    };
  }
}
