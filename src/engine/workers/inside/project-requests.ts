// A worker's side of the requests about a project.

import type { CheckSteps, Questions, ResolvedImport } from "../../../check/project-protocol.js";
import type { WorkerSettings } from "../../../check/protocol.js";
import type { Diagnostic, ProgramInput } from "../../../model/program.js";
import { augmentationsOf } from "../../../source/augmentations.js";
import { treeCopier } from "../../../source/copy-tree.js";
import { ambientFilesOf, fileGraphOf, importsOf } from "../../../source/file-graph.js";
import type { Node, OpenProgram } from "../../../source/open-program.js";
import { outlineOf } from "../../../source/outline.js";
import { ownCodeAt } from "../../../source/own-code.js";
import { answerQuestions, loosenessIn } from "../../../source/questions.js";
import { isDeclarationFile } from "../../../support/paths.js";
import type { GaugedChecker } from "../classic/gauged-checker.js";
import { countStatements } from "../native/statements.js";
import type { Backend } from "./backend.js";
import { placed } from "./placed.js";

/** Those that `tsc` checks, in its order. */
function filesChecked(program: OpenProgram, { compilerOptions }: ProgramInput): string[] {
  const { skipLibCheck, skipDefaultLibCheck } = compilerOptions;
  if (skipLibCheck) return program.fileNames().filter((file) => !isDeclarationFile(file));
  // Checking the standard library fills the caches, as it does in tsc.
  return [...(skipDefaultLibCheck ? [] : program.libraryNames()), ...program.fileNames()];
}

export function createCheckSteps(backend: Backend, gauged?: GaugedChecker): CheckSteps {
  let program: OpenProgram;
  let lowestShare: number | undefined;
  let everyStatement: boolean | undefined;
  return {
    refusals: (input) => backend.open(input).optionDiagnostics(),
    beginCheck(input, plan) {
      const { files, only, stopAfter } = plan;
      program = backend.open(input);
      ({ lowestShare, everyStatement } = plan);
      gauged?.reset(
        only && { file: files?.[0] as string, line: 0, alone: only, stopAfter, endsAtLimit: stopAfter !== undefined },
      );
      const syntaxErrors = (files ?? program.fileNames()).flatMap(program.syntaxDiagnostics);
      return {
        files: files?.filter((file) => !file.endsWith(".json")) ?? filesChecked(program, input),
        // On a classic compiler this makes the checker, which binds the files.
        instantiations: program.instantiationCount(),
        syntaxErrors: placed(program, syntaxErrors),
        limits: gauged?.limits ?? {},
      };
    },
    checkFile(file, step) {
      if (everyStatement && !gauged) return countStatements(program, file);
      const started = performance.now();
      const diagnose = (): Diagnostic[] =>
        step === "types" ? program.semanticDiagnostics(file) : program.declarationDiagnostics(file);
      const found = gauged ? gauged.unlessStopped(diagnose) : diagnose();
      const milliseconds = performance.now() - started;
      const read = lowestShare === undefined ? undefined : gauged?.afterFile(file, lowestShare);
      const counted = everyStatement ? gauged?.everyCost(file) : undefined;
      const { readings = [], hiddenErrors = [] } = read ?? {};
      const { costs = [], fileCosts = [] } = read ?? counted ?? {};
      return {
        wasStopped: found === undefined,
        diagnostics: placed(program, found ?? []),
        milliseconds,
        instantiations: program.instantiationCount(),
        readings,
        costs,
        fileCosts,
        hiddenErrors: step === "types" ? hiddenErrors : [],
      };
    },
    endCheck: () => ({
      diagnostics: placed(program, program.globalDiagnostics(program.fileNames())),
      sharers: gauged?.sharers() ?? [],
    }),
    readAlone: (file, span) => (gauged as GaugedChecker).readAlone(file, span),
  };
}

function importsIn(program: OpenProgram, file: string): ResolvedImport[] {
  const source = program.sourceFile(file);
  return (source ? importsOf(program, source) : []).map(({ specifier, file: target }) => ({
    file,
    start: specifier.getStart(),
    end: specifier.end,
    specifier: specifier.text ?? "",
    target,
  }));
}

export function createQuestions(backend: Backend, settings: WorkerSettings, gauged?: GaugedChecker): Questions {
  return {
    fileNames: (input) => backend.open(input).fileNames(),
    ambientFiles: (input) => ambientFilesOf(backend.open(input), input.probeFile),
    fileGraph: (input) => fileGraphOf(backend.open(input)),
    importsIn(input, files) {
      const program = backend.open(input);
      return files.flatMap((file) => importsIn(program, file));
    },
    augmentations: (input) => augmentationsOf(backend.open(input)),
    ownCode: (input, file, lines) => ownCodeAt(backend.open(input), file, lines),
    outline: (input, lines) => outlineOf(backend.open(input), input.probeFile ?? "", lines ?? []),
    syntaxOf(input, file) {
      const program = backend.open(input);
      return treeCopier(program)(program.sourceFile(file) as Node);
    },
    askTypes: (input, questions) => answerQuestions(backend.open(input), questions),
    looseness: (input, file, span) => loosenessIn(backend.open(input), file, span),
    readGauges: (input, files, focus) => (gauged as GaugedChecker).read(input, files, focus),
    async extractFiles(input, files, withAllTypes) {
      const { standaloneFiles } = await import("./standalone.js");
      const { relocate, probeName, ...extracted } = standaloneFiles(backend, input, files, withAllTypes);
      return extracted;
    },
    async countFiles(input, files) {
      const { standaloneFiles } = await import("./standalone.js");
      const { countProject } = await import("../native/count.js");
      return countProject(settings, standaloneFiles(backend, input, files, true));
    },
    async bundle(input, place) {
      const { bundleAt } = await import("../../../source/bundle.js");
      return bundleAt(backend.open(input), place);
    },
  };
}
