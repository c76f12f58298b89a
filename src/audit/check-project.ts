// Checks one project with the compiler, for its errors, and with a copy of it, for its gauges.

import type { Checker, CheckOptions, LoadedProject } from "../check/checker.js";
import { compareErrors } from "../check/compare-errors.js";
import type { CheckResult } from "../check/result.js";
import { checkedTypes, isFinished } from "../check/result.js";
import type { ProjectState, Scope } from "../check/state.js";
import type { AuditLine } from "../model/audit.js";
import { hasOwnGauges } from "../model/compiler.js";
import { limitIn, limitsWithCode } from "../model/limits.js";
import type { PlacedDiagnostic } from "../model/program.js";
import { nameOfLine } from "../model/program.js";
import type { LineCost } from "../model/readings.js";
import { CompilerError } from "../support/errors.js";
import { displayPath, shortPath } from "../support/paths.js";
import { affectedFiles } from "./affected-files.js";
import type { Doubts } from "./doubts.js";
import { earlyCosts } from "./early-costs.js";
import { errorLines } from "./lines.js";

/** Lines further than this from every limit are not worth listing. */
const LOWEST_SHARE = 0.05;

export interface AuditOptions {
  /** With a gate, the unchanged compiler checks everything. */
  hasGate: boolean;
  /** A share of a limit. */
  failAt?: number;
  /** With these, only the files that a change can affect are gauged. */
  doubts?: Doubts;
  /** With 1, the compiler and its copy take turns. */
  jobs: number;
  /** The most that the user has allowed for one file, if they have said. */
  timeoutSeconds?: number;
  onProgress?(text: string): void;
  /** Told of a native compiler's errors, which come long before the gauges. */
  onErrors?(tsconfig: string, lines: AuditLine[]): void;
  /** Told next of its most expensive statements, unless the gauges are there first. */
  onCosts?(tsconfig: string, costs: LineCost[]): void;
}

interface CopyCheck {
  /** Absent where there are no gauges. */
  copy?: CheckResult;
  /** Why there are none. */
  noGauges?: string;
  /** Why every file was gauged, though only those that a change can affect were asked for. */
  wholeReason?: string;
}

export interface CheckedProject extends CopyCheck {
  state: ProjectState;
  project: LoadedProject;
  /** Gives the errors. It is the copy's, where the unchanged compiler had nothing to confirm or agreed. */
  own: CheckResult;
}

export const lowestShareOf = ({ failAt = 1 }: AuditOptions): number => Math.min(LOWEST_SHARE, failAt);

/** An interrupted check leaves what it saw. */
export function withProgress({ onProgress }: AuditOptions): CheckOptions {
  return {
    keepsPartial: true,
    onFile: (file, done, total) => onProgress?.(`[${done}/${total}] ${shortPath(displayPath(file))}`),
    onLine: (place) => onProgress?.(`Reading ${nameOfLine(place)} alone`),
  };
}

async function checkOwn(
  checker: Checker,
  state: ProjectState,
  options: AuditOptions,
  isBesideCopy = false,
): Promise<CheckResult> {
  const own = await checker.check(
    { ...state, method: "like-tsc" },
    isBesideCopy ? { keepsPartial: true } : withProgress(options),
  );
  if (!hasOwnGauges(state.compiler)) options.onErrors?.(state.tsconfig, errorLines(own, state.tsconfig));
  return own;
}

async function checkCopy(checker: Checker, state: ProjectState, options: AuditOptions): Promise<CopyCheck> {
  const { failAt, doubts } = options;
  const gauged: ProjectState = { ...state, gauges: { lowestShare: lowestShareOf(options), failAt } };
  try {
    const { files, wholeReason } = doubts ? await affectedFiles(checker, gauged, doubts) : {};
    const scope: Scope | undefined = files && { kind: "among", files };
    return { copy: await checker.check({ ...gauged, scope }, withProgress(options)), wholeReason };
  } catch (error) {
    if (!(error instanceof CompilerError)) throw error;
    const [, crash] = /crashed: (?:Error: )?(.*)/s.exec(error.message) ?? [];
    return { noGauges: crash ? `TypeScript ${state.compiler.version} cannot be gauged, as ${crash}` : error.message };
  }
}

/** Whether a copy of the very same compiler reported anything else, in the files that both got through. */
function disagree(own: CheckResult, copy: CheckResult): boolean {
  const isWhole = [own, copy].every((result) => isFinished(result) && !result.scope);
  const ownFiles = new Set(own.checkedFiles);
  const shared = new Set(copy.checkedFiles.filter((file) => ownFiles.has(file)));
  const errorsIn = ({ diagnostics }: CheckResult): PlacedDiagnostic[] =>
    diagnostics.filter(({ file = "" }) => isWhole || shared.has(file));
  const { newErrors, goneErrors } = compareErrors(errorsIn(own), errorsIn(copy));
  return newErrors.length + goneErrors.length > 0;
}

/** Without a gate, a classic compiler's copy is believed, and the compiler itself only confirms its limit errors. */
async function confirmCopy(
  checker: Checker,
  state: ProjectState,
  copy: CheckResult | undefined,
  options: AuditOptions,
): Promise<CheckResult> {
  const errors = copy?.diagnostics.filter(limitIn) ?? [];
  if (copy && (copy.ending.kind === "cancelled" || (isFinished(copy) && errors.length === 0))) return copy;
  await checker.release();

  // Declarations are looked at only after the last file.
  const isInAFile = ({ file, code }: PlacedDiagnostic): boolean =>
    file !== undefined && !limitsWithCode(code).includes("declarationSize");
  const lastFile = copy?.checkedFiles.findLast((file) => errors.some((error) => error.file === file));
  if (!copy || !isFinished(copy) || !lastFile || !errors.every(isInAFile)) return checkOwn(checker, state, options);

  const own = await checker.check({ ...state, scope: { kind: "until", file: lastFile } }, withProgress(options));
  if (copy.scope || !isFinished(own)) return own;
  return disagree(own, copy) ? checkOwn(checker, state, options) : copy;
}

async function checkSideBySide(
  checker: Checker,
  state: ProjectState,
  options: AuditOptions,
): Promise<CopyCheck & { own: CheckResult }> {
  const gaugesAreThere = new AbortController();
  async function checkAndCount(): Promise<CheckResult> {
    const own = await checkOwn(checker, state, options, true);
    // With --changed few files are gauged, which is quicker than counting all.
    const counts =
      !hasOwnGauges(state.compiler) && checkedTypes(own) && !options.doubts && !gaugesAreThere.signal.aborted;
    const costs = counts ? await earlyCosts(checker, state, gaugesAreThere.signal) : [];
    if (costs.length > 0) options.onCosts?.(state.tsconfig, costs);
    return own;
  }
  const [own, gauged] = await Promise.all([
    checkAndCount(),
    checkCopy(checker, state, options).finally(() => gaugesAreThere.abort()),
  ]);
  return { own, ...gauged };
}

async function checkBoth(
  checker: Checker,
  state: ProjectState,
  options: AuditOptions,
): Promise<CopyCheck & { own: CheckResult }> {
  if (hasOwnGauges(state.compiler) && !options.hasGate) {
    const [gauged] = await Promise.all([checkCopy(checker, state, options), checker.release(state.compiler)]);
    return { ...gauged, own: await confirmCopy(checker, state, gauged.copy, options) };
  }
  if (options.jobs > 1) return checkSideBySide(checker, state, options);
  const own = await checkOwn(checker, state, options);
  await checker.release(state.compiler);
  return { own, ...(own.ending.kind === "cancelled" ? {} : await checkCopy(checker, state, options)) };
}

export async function checkProject(
  checker: Checker,
  state: ProjectState,
  options: AuditOptions,
): Promise<CheckedProject> {
  const project = await checker.load(state);
  const { own, copy, noGauges, wholeReason } = await checkBoth(checker, state, options);
  const isSameCompiler = hasOwnGauges(state.compiler);
  if (copy && !copy.scope && isSameCompiler && disagree(own, copy)) {
    const reason = `the copy of TypeScript ${copy.compiler} reports other diagnostics than the compiler itself`;
    return { state, project, own, noGauges: reason, wholeReason };
  }
  return { state, project, own, copy, noGauges, wholeReason };
}
