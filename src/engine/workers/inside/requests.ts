import { limitIn } from "../../../model/limits.js";
import type { ProbeProgram } from "../../../model/program.js";
import { EMIT_DECLARATIONS, tsconfigText } from "../../../model/program.js";
import { augmentationsOf, filesBringingIn } from "../../../source/augmentations.js";
import { treeCopier } from "../../../source/copy-tree.js";
import { ambientFilesOf, checkedImports, importsOf } from "../../../source/file-graph.js";
import type { Node, OpenProgram } from "../../../source/open-program.js";
import { outlineOf } from "../../../source/outline.js";
import { ownCodeAt } from "../../../source/own-code.js";
import { answerQuestions, loosenessIn } from "../../../source/questions.js";
import { Reach } from "../../../source/reach.js";
import { isDeclarationFile } from "../../../support/paths.js";
import type { Whereabouts } from "../../../support/whereabouts.js";
import type { GaugedChecker } from "../classic/gauged-checker.js";
import type { ProjectRequests } from "../project-protocol.js";
import type { CheckAnswer, Examination, Requests, WorkerSettings } from "../protocol.js";
import type { Backend } from "./backend.js";
import { exportedTypes, importedModules } from "./exported-types.js";
import { placed } from "./placed.js";
import { planReading, sampleResult } from "./result-walk.js";
import { fitting, runTrials } from "./trials.js";

/** Does what `tsc` does, in its order: syntax, then the imported files, then the probe. */
function check(backend: Backend, request: ProbeProgram, checkedFiles: string[], declares = false): CheckAnswer {
  const started = performance.now();
  const program = backend.open(request);
  const diagnostics = program.syntaxDiagnostics(request.probeFile);
  let instantiations: number | null = null;
  if (diagnostics.length === 0) {
    const imported = checkedFiles.flatMap((file) => program.semanticDiagnostics(file));
    const before = program.instantiationCount();
    const own = program.semanticDiagnostics(request.probeFile);
    const after = program.instantiationCount();
    for (const diagnostic of [imported, own, program.globalDiagnostics([...checkedFiles, request.probeFile])].flat())
      diagnostics.push(diagnostic);
    if (before !== null && after !== null) instantiations = after - before;
    if (declares && request.compilerOptions.declaration && own.length === 0) {
      diagnostics.push(...program.declarationDiagnostics(request.probeFile));
    }
  }
  return { diagnostics, instantiations, milliseconds: performance.now() - started };
}

function examine(program: OpenProgram, { compilerOptions }: ProbeProgram, files: string[]): Examination {
  const found = files.flatMap(program.syntaxDiagnostics);
  // On a classic compiler this makes the checker, which is no cost of these files.
  const before = program.instantiationCount();
  const started = performance.now();
  const hasSyntaxError = found.length > 0;
  const checked = hasSyntaxError ? [] : files.filter((file) => !file.endsWith(".json"));
  for (const diagnostic of checked.flatMap(program.semanticDiagnostics)) found.push(diagnostic);
  const [milliseconds, after] = [performance.now() - started, program.instantiationCount()];
  if (compilerOptions.declaration && !found.some(limitIn))
    found.push(...checked.filter((file) => !isDeclarationFile(file)).flatMap(program.declarationDiagnostics));
  const diagnostics = placed(program, found).map((diagnostic, index) => ({
    ...diagnostic,
    start: found[index]?.start ?? 0,
  }));
  return {
    diagnostics,
    milliseconds,
    syntaxError: hasSyntaxError ? diagnostics[0] : undefined,
    instantiations: before === null || after === null ? null : after - before,
  };
}

export function createRequests(
  backend: Backend,
  settings: WorkerSettings,
  whereabouts: Whereabouts,
  gauged?: GaugedChecker,
): Omit<Requests, keyof ProjectRequests> {
  return {
    readConfig: (file) => backend.readConfig(file),

    ambientFiles: (request) => ambientFilesOf(backend.open(request), request.probeFile),

    refusals: (request) => backend.open(request).optionDiagnostics(),

    exports(request) {
      const program = backend.open(request);
      return importedModules(program, request.probeFile).map((module) =>
        module ? program.exportsOf(module).map(({ name }) => name) : null,
      );
    },

    exportedTypes: (request) => exportedTypes(backend.open(request), request.probeFile),

    fitting: (request, constraints) => fitting(backend.open(request), request.probeFile, constraints),

    trials: (request) => runTrials(backend.open(request), request.probeFile, whereabouts),

    load(request) {
      // On a classic compiler this makes the checker, which binds the files.
      backend.open(request).instantiationCount();
    },

    inspect(request, alsoImported) {
      const program = backend.open(request);
      const { files: reached, unresolved, unknownGlobals } = new Reach(program, request.probeFile);
      const files = program.fileNames();
      return {
        reached: files.flatMap((file) => reached.get(file) ?? []),
        unresolved,
        unknownGlobals: [...unknownGlobals],
        syntaxErrors: [...reached.keys()].flatMap((file) => program.syntaxDiagnostics(file).slice(0, 1)),
        files,
        importedFiles: checkedImports(program, request, [...reached.keys(), ...(alsoImported ?? [])]),
      };
    },

    check: (request, checkedFiles, declares) => check(backend, request, checkedFiles, declares),

    diagnose(request, files) {
      const program = backend.open(request);
      const declared = request.compilerOptions.declaration ? files : [];
      const changed = files.filter((file) => file in request.virtualFiles);
      return [
        ...changed.flatMap(program.syntaxDiagnostics),
        ...files.flatMap(program.semanticDiagnostics),
        ...declared.flatMap(program.declarationDiagnostics),
      ];
    },

    planReading: (request, keepsSealed) => planReading(backend.open(request), request.probeFile, keepsSealed),

    sample: (request, how) => sampleResult(backend.open(request), request.probeFile, how),

    async count(jobs) {
      if (!settings.executable) return [];
      const { standaloneOf } = await import("./standalone.js");
      const { countInstantiations } = await import("../native/count.js");
      const projects = jobs.map(({ program, scope, probes }) => ({
        standalone: standaloneOf(backend.open(program), program, scope, true),
        probes,
      }));
      return countInstantiations(settings, projects);
    },

    async extract(request, scope, probe, declares) {
      const { standaloneOf } = await import("./standalone.js");
      const { files, compilerOptions, sources, probeName, relocate } = standaloneOf(
        backend.open(request),
        request,
        scope,
      );
      const options = {
        ...compilerOptions,
        ...(declares && request.compilerOptions.declaration ? EMIT_DECLARATIONS : {}),
      };
      return {
        [probeName]: relocate(probe),
        "tsconfig.json": tsconfigText(options, [...sources, probeName]),
        ...files,
      };
    },

    ownCode: (request, file, lines) => ownCodeAt(backend.open(request), file, lines),

    examine(request, files, only) {
      gauged?.reset(only && { file: files[0] as string, line: 0, alone: only });
      return examine(backend.open(request), request, files);
    },

    async extractFiles(request, files, withAllTypes) {
      const { relocate, probeName, ...extract } = (await import("./standalone.js")).standaloneFiles(
        backend,
        request,
        files,
        withAllTypes,
      );
      return extract;
    },

    async countChanges(request, files, changes) {
      const standalone = (await import("./standalone.js")).standaloneFiles(backend, request, files, true);
      return (await import("../native/count.js")).countChanges(settings, standalone, changes);
    },

    fileNames: (request) => backend.open(request).fileNames(),

    importsIn(request, files) {
      const program = backend.open(request);
      return files.flatMap((file) => {
        const source = program.sourceFile(file);
        return (source ? importsOf(program, source) : []).map(({ specifier, file: target }) => ({
          file,
          start: specifier.getStart(),
          end: specifier.end,
          specifier: specifier.text ?? "",
          target,
        }));
      });
    },

    askTypes: (request, questions) => answerQuestions(backend.open(request), questions),

    looseness: (request, file, span) => loosenessIn(backend.open(request), file, span),

    augmentations: (request) => augmentationsOf(backend.open(request)),

    filesBringingIn: (request, file) => filesBringingIn(backend.open(request), file),

    syntaxOf(request, file) {
      const program = backend.open(request);
      return treeCopier(program)(program.sourceFile(file) as Node);
    },

    bundle: async (request, place) =>
      (await import("../../../source/bundle.js")).bundleAt(backend.open(request), place),

    outline: (request, lines) => outlineOf(backend.open(request), request.probeFile, lines ?? []),
  };
}
