// Tests whether a smaller folder still shows the error, with no other that the larger one lacked.

import path from "node:path";
import type { AskOptions, Checker } from "../check/checker.js";
import { compareErrors } from "../check/compare-errors.js";
import { isFinished } from "../check/result.js";
import type { ProjectState } from "../check/state.js";
import { errorsForLine } from "../experiments/line-result.js";
import type { LineError } from "../model/audit.js";
import type { Compiler } from "../model/compiler.js";
import { limitIn } from "../model/limits.js";
import { isApproximate } from "../model/outcomes.js";
import type { PlacedDiagnostic } from "../model/program.js";
import type { FileEdit } from "../source/edits.js";
import { editBetween } from "../source/edits.js";
import type { Budget } from "../support/budget.js";
import { without } from "../support/collections.js";
import type { Folder } from "./folder.js";
import { NOWHERE } from "./portable-options.js";
import { MARK } from "./unused.js";

export interface Goal {
  compiler: Compiler;
  /** The error to keep. */
  error: LineError;
  /** It must go on passing. */
  good?: Compiler;
  /** How long the original took to check. */
  milliseconds: number;
  budget: Budget;
  onProgress(text: string): void;
}

export interface Candidate {
  folder: Folder;
  /** The file that has the error, and those that are checked with it. */
  checked: string[];
  /** The ordinary errors that it has. Absent until it has been checked, when any are taken. */
  ordinary?: PlacedDiagnostic[];
  errorLine?: number;
}

/** A smaller folder that takes this many times as long as the original has become something else. */
const MOST_TIMES_SLOWER = 5;
/** Even a quick folder gets this long, as the machine may be busy. */
const LEAST_TEST_SECONDS = 2;
/** What has not ended by then is taken to hang, as the original does. Plain tsc then gets the whole timeout. */
const HANG_SECONDS = 5;
/** `--good` may name a classic compiler where the error is on a native one, which is about this much quicker. */
const GOOD_TIMES_SLOWER = 10;

const inNowhere = (name: string): string => `${NOWHERE}/${name}`;

export function stateOf({ folder, checked }: Candidate, compiler: Compiler): ProjectState {
  const { files, compilerOptions, sources } = folder;
  const given = Object.entries((compilerOptions.paths ?? {}) as Record<string, string[]>);
  const paths = given.map(([name, targets]) => [name, targets.map((target) => path.posix.join(NOWHERE, target))]);
  return {
    tsconfig: inNowhere("tsconfig.json"),
    compiler,
    inMemory: {
      compilerOptions: { ...compilerOptions, paths: paths.length > 0 ? Object.fromEntries(paths) : undefined },
    },
    rootFiles: sources.map(inNowhere),
    files: Object.fromEntries(Object.entries(files).map(([name, text]) => [inNowhere(name), text])),
    scope: { kind: "files", files: checked.map(inNowhere) },
  };
}

function editsBetween(before: Folder, after: Folder): FileEdit[] {
  return Object.entries(before.files)
    .filter(([name, text]) => after.files[name] !== text)
    .map(([name, text]) => ({ file: inNowhere(name), ...editBetween(text, after.files[name] ?? "") }));
}

async function passesOnGood(
  checker: Checker,
  candidate: Candidate,
  good: Compiler,
  isFirst: boolean,
  options: AskOptions,
): Promise<boolean> {
  const result = await checker.check(stateOf(candidate, good), options);
  const errors = errorsForLine(result);
  if (!isFinished(result) || errors.some(limitIn)) return false;
  return isFirst || errors.length <= (candidate.ordinary?.length ?? 0);
}

/** The folder as the next candidate after `base`, if it keeps the error. `mostSeconds` is `--timeout`. */
export async function keepsError(
  checker: Checker,
  folder: Folder,
  base: Candidate,
  { compiler, error, good, milliseconds, budget }: Goal,
  mostSeconds: number,
): Promise<Candidate | undefined> {
  const { checked } = base;
  const { signal } = budget;
  const timeoutSeconds =
    error.outcome === "timeout"
      ? Math.min(HANG_SECONDS, mostSeconds)
      : Math.max(LEAST_TEST_SECONDS, (MOST_TIMES_SLOWER * milliseconds) / 1000);
  const result = await checker.check(stateOf({ folder, checked }, compiler), { timeoutSeconds, signal });
  const wantedEnding = isApproximate(error.outcome) ? error.outcome : "finished";
  if (result.ending.kind !== wantedEnding) return undefined;

  const errors = isFinished(result) ? errorsForLine(result) : [];
  const alike = errors.filter((each) => limitIn(each)?.code === error.code);
  const [errorFile = ""] = checked;
  // In a bundle, the error has to stay in the user's own statement, which comes after the mark.
  const from = folder.files[errorFile]?.indexOf(MARK) ?? 0;
  const kept = alike.find(({ file, start }) => !file || (file === inNowhere(errorFile) && start >= from));
  if (isFinished(result) && !kept) return undefined;

  const ordinary = without(errors, alike);
  const { newErrors } = compareErrors(base.ordinary ?? ordinary, ordinary, {
    edits: editsBetween(base.folder, folder),
  });
  if (newErrors.length > 0) return undefined;

  const candidate = { folder, checked, ordinary, errorLine: kept?.line ?? base.errorLine };
  const patient = { timeoutSeconds: GOOD_TIMES_SLOWER * timeoutSeconds, signal };
  return !good || (await passesOnGood(checker, candidate, good, !base.ordinary, patient)) ? candidate : undefined;
}
