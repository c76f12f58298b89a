import { fileGraphOf } from "../../../source/file-graph.js";
import type { OpenProgram } from "../../../source/open-program.js";
import { isDeclarationFile } from "../../../support/paths.js";
import type { GaugedChecker } from "../classic/gauged-checker.js";
import { runExecutable } from "../native/executable.js";
import type { ProjectRequests } from "../project-protocol.js";
import type { WorkerSettings } from "../protocol.js";
import type { Backend } from "./backend.js";
import { placed } from "./placed.js";

export function createProjectRequests(
  backend: Backend,
  settings: WorkerSettings,
  gauged?: GaugedChecker,
): ProjectRequests {
  let program: OpenProgram;
  let floor = 0;
  return {
    beginProject(request, lowestShare) {
      [program, floor] = [backend.open(request), lowestShare];
      gauged?.reset();
      const { skipLibCheck, skipDefaultLibCheck } = request.compilerOptions;
      const own = program.fileNames().filter((file) => file !== request.probeFile);
      // Checking the standard library fills the caches, as it does in tsc.
      const all = skipLibCheck || skipDefaultLibCheck ? own : [...program.libraryNames(), ...own];
      return {
        files: all.filter((file) => !(skipLibCheck && isDeclarationFile(file))),
        syntaxErrors: placed(program, own.flatMap(program.syntaxDiagnostics)),
        limits: gauged?.limits ?? {},
      };
    },

    checkFile(file, step) {
      const started = performance.now();
      const diagnostics = placed(
        program,
        step === "types" ? program.semanticDiagnostics(file) : program.declarationDiagnostics(file),
      );
      const milliseconds = performance.now() - started;
      const { readings = [], suppressed = [], costs = [], fileCosts = [] } = gauged?.afterFile(file, floor) ?? {};
      return {
        diagnostics,
        milliseconds,
        instantiations: program.instantiationCount(),
        readings,
        costs,
        fileCosts,
        suppressed: step === "types" ? suppressed : [],
      };
    },

    sharers: () => gauged?.sharers() ?? [],
    fileGraph: () => fileGraphOf(program),

    endProject: () => placed(program, program.globalDiagnostics(program.fileNames())),

    runExecutable: (project) => runExecutable(settings, project),

    readAlone: (file, span) => (gauged as GaugedChecker).readAlone(file, span),

    readGauges: (request, files, focus) => (gauged as GaugedChecker).read(request, files, focus),
  };
}
