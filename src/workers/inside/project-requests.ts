import { isDeclarationFile } from "../../support/paths.js";
import type { GaugedChecker } from "../classic/gauged-checker.js";
import { runExecutable } from "../native/executable.js";
import type { ProjectRequests } from "../project-protocol.js";
import type { WorkerSettings } from "../protocol.js";
import type { Backend, OpenProgram } from "./backend.js";
import { placed } from "./placed.js";

export function createProjectRequests(
  backend: Backend,
  { executable, scratchFolder }: WorkerSettings,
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
      const diagnostics = placed(
        program,
        step === "types" ? program.semanticDiagnostics(file) : program.declarationDiagnostics(file),
      );
      const { readings = [], suppressed = [] } = gauged?.afterFile(file, floor) ?? {};
      return { diagnostics, readings, suppressed: step === "types" ? suppressed : [] };
    },

    endProject: () => placed(program, program.globalDiagnostics(program.fileNames())),

    runExecutable: (tsconfig, options) => runExecutable(executable as string, tsconfig, options, scratchFolder),

    readGauges: (request, files, focus) => (gauged as GaugedChecker).read(request, files, focus),
  };
}
