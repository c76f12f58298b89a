import type { ProjectRequests } from "../../../check/project-protocol.js";
import type { CheckAnswer, Requests, WorkerSettings } from "../../../check/protocol.js";
import type { ProbeProgram } from "../../../model/program.js";
import { EMIT_DECLARATIONS, tsconfigText } from "../../../model/program.js";
import { checkedImports } from "../../../source/file-graph.js";
import { Reach } from "../../../source/reach.js";
import type { Whereabouts } from "../../../support/whereabouts.js";
import type { Backend } from "./backend.js";
import { exportedTypes, importedModules } from "./exported-types.js";
import { planReading } from "./reading-plan.js";
import { sampleResult } from "./result-walk.js";
import { describeTrials, fitting, runTrials } from "./trials.js";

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

export function createRequests(
  backend: Backend,
  settings: WorkerSettings,
  whereabouts: Whereabouts,
): Omit<Requests, keyof ProjectRequests> {
  return {
    readConfig: (file) => backend.readConfig(file),

    exports(request) {
      const program = backend.open(request);
      return importedModules(program, request.probeFile).map((module) =>
        module ? program.exportsOf(module).map(({ name }) => name) : null,
      );
    },

    exportedTypes: (request) => exportedTypes(backend.open(request), request.probeFile),

    fitting: (request, constraints) => fitting(backend.open(request), request.probeFile, constraints),

    trials: (request) => runTrials(backend.open(request), request.probeFile, whereabouts),

    describe: (request, how) => describeTrials(backend.open(request), request.probeFile, how),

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
  };
}
