// TypeScript 3.6 to 6.0, through `createProgram`.
import { createRequire } from "node:module";
import path from "node:path";
import { getHeapStatistics } from "node:v8";
import type TS from "typescript-6";
import { getOrCreate } from "../../support/collections.js";
import { toPosix } from "../../support/paths.js";
import { truncate } from "../../support/text.js";
import type { Diagnostic, ProbeProgram } from "../protocol.js";
import {
  type Backend,
  holdsVirtualFile,
  keepRecent,
  MESSAGE_LENGTH,
  type Node,
  type OpenProgram,
  programKey,
  type SourceFile,
} from "./backend.js";

const LARGE_CHECKER_TYPES = 30_000;
const TOLERATED_GARBAGE_BYTES = 64 * 2 ** 20;

function flatten(chain: TS.DiagnosticMessageChain): Diagnostic["nested"] {
  // Before 3.7 `next` is one link, not an array.
  const rest = [chain.next ?? []].flat().flatMap(flatten);
  return [{ code: chain.code, message: truncate(chain.messageText, MESSAGE_LENGTH) }, ...rest];
}

function toDiagnostic({ file, start = 0, code, messageText }: TS.Diagnostic): Diagnostic {
  const chain = typeof messageText === "string" ? { code, messageText, category: 1 } : messageText;
  const [head, ...nested] = flatten(chain);
  return { file: file?.fileName, start, code, message: head?.message ?? "", nested };
}

export class ClassicBackend implements Backend {
  readonly #ts: typeof TS;
  readonly #libraryFolder: string;
  /** By options, which decide how a file is parsed and bound, then by name. */
  readonly #parsed = new Map<string, Map<string, { source: TS.SourceFile; generation: number }>>();
  readonly #programs = new Map<string, TS.Program>();
  #liveBytes = 0;

  constructor(folder: string) {
    this.#ts = createRequire(import.meta.url)(path.join(folder, "lib", "typescript.js"));
    this.#libraryFolder = toPosix(path.dirname(this.#ts.getDefaultLibFilePath({})));
  }

  open(request: ProbeProgram): OpenProgram {
    const ts = this.#ts;
    const { compilerOptions, configFolder, ambientFiles, probeFile } = request;
    const { options, errors } = ts.convertCompilerOptionsFromJson(compilerOptions, configFolder);
    const key = programKey(request);
    this.#releaseLargeChecker();
    this.#collectGarbage();
    // The old program lends its module resolutions. The checker is new.
    const oldProgram = this.#programs.get(key);
    const program = ts.createProgram([...ambientFiles, probeFile], options, this.#host(request, options), oldProgram);
    keepRecent(this.#programs, key, program);

    const isLibrary = (file: string): boolean => file.startsWith(`${this.#libraryFolder}/lib.`);
    const checker = (): TS.TypeChecker => program.getTypeChecker();
    const diagnosticsOf = (file: string, read: (source: TS.SourceFile) => readonly TS.Diagnostic[]): Diagnostic[] => {
      const source = program.getSourceFile(file);
      return source ? read(source).map(toDiagnostic) : [];
    };
    return {
      kinds: ts.SyntaxKind as unknown as Record<string, number>,
      fileNames: () =>
        program
          .getSourceFiles()
          .map(({ fileName }) => fileName)
          .filter((file) => !isLibrary(file)),
      sourceFile: (file) => {
        // Binding, which comes with the checker, is what gives nodes their parents.
        checker();
        return program.getSourceFile(file) as unknown as SourceFile | undefined;
      },
      symbolsAt: (nodes) => nodes.map((node) => checker().getSymbolAtLocation(node as unknown as TS.Node)),
      aliasTarget: (alias) => checker().getImmediateAliasedSymbol(alias as TS.Symbol),
      declarationsOf: (symbol) =>
        ((symbol as TS.Symbol).declarations ?? []).filter(
          (declaration) => !isLibrary(declaration.getSourceFile().fileName),
        ) as unknown as Node[],
      isDeclared: (symbol) => Boolean((symbol as TS.Symbol).declarations?.length),
      exportsOf: (module) =>
        checker()
          .getExportsOfModule(module as TS.Symbol)
          .map(({ name }) => name),
      optionDiagnostics: () => [...errors, ...program.getOptionsDiagnostics()].map(toDiagnostic),
      syntaxDiagnostics: (file) => diagnosticsOf(file, program.getSyntacticDiagnostics),
      semanticDiagnostics: (file) => diagnosticsOf(file, program.getSemanticDiagnostics),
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

  #host(request: ProbeProgram, options: TS.CompilerOptions): TS.CompilerHost {
    const ts = this.#ts;
    const { virtualFiles, generation, configFolder } = request;
    const disk = ts.createCompilerHost(options);
    const parsed = getOrCreate(this.#parsed, JSON.stringify(request.compilerOptions), () => new Map());
    return {
      ...disk,
      // As in `tsc`, from 5.3.
      jsDocParsingMode: ts.JSDocParsingMode?.ParseForTypeErrors,
      getCurrentDirectory: () => configFolder,
      fileExists: (file) => file in virtualFiles || disk.fileExists(file),
      directoryExists: (folder) =>
        ts.sys.directoryExists(folder) || holdsVirtualFile(folder, Object.keys(virtualFiles)),
      getSourceFile: (file, language) => {
        const parse = (text: string): TS.SourceFile => {
          const mode = { jsDocParsingMode: ts.JSDocParsingMode?.ParseForTypeErrors };
          return ts.createSourceFile(file, text, typeof language === "object" ? { ...language, ...mode } : language);
        };
        const virtual = virtualFiles[file];
        if (virtual !== undefined) return parse(virtual);
        const key = `${typeof language === "object" ? language.impliedNodeFormat : ""}:${file}`;
        const kept = parsed.get(key);
        if (kept?.generation === generation) return kept.source;
        const text = disk.readFile(file);
        if (text === undefined) return undefined;
        const source = kept?.source.text === text ? kept.source : parse(text);
        parsed.set(key, { source, generation });
        return source;
      },
    };
  }
}
