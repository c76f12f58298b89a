import type { AuditLine, AuditReport } from "../model/audit.js";
import { isMuchSlower } from "../model/growth.js";
import { unique } from "../support/collections.js";
import { shortPath } from "../support/paths.js";
import { plural, someOf } from "../support/text.js";
import type { Gap } from "./coverage.js";

export interface AuditRules {
  /** A percentage. */
  failAt?: number;
  /** The compiler to compare with. */
  before?: Pick<AuditReport, "compiler">;
  allowUnchecked?: boolean;
}

/** `lines` are all that were seen, so that `--top` hides nothing from the gate. */
export function findingsAgainst(lines: AuditLine[], { failAt, before }: AuditRules): string[] {
  const count = (test: (line: AuditLine) => unknown): number => lines.filter(test).length;
  const added = count(({ isNew }) => isNew);
  const reasons = [added > 0 && `${plural(added, "limit error")} that ${before?.compiler} does not have`];
  if (failAt !== undefined) {
    const [errors, lucky] = [count(({ error }) => error), count(({ orderDependent }) => orderDependent)];
    const near = count(({ error, orderDependent, share }) => !error && !orderDependent && share >= failAt / 100);
    reasons.push(
      errors > 0 && plural(errors, "limit error"),
      lucky > 0 && `${plural(lucky, "line")} that ${lucky > 1 ? "fail" : "fails"} when checked alone`,
      near > 0 && `${plural(near, "line")} at ${failAt}% of a limit or more`,
    );
  }
  return reasons.filter((reason) => reason !== false);
}

/** What a gate would have had to see, and did not. */
export function blindSpots(gaps: Gap[], { failAt, allowUnchecked }: AuditRules): string[] {
  const filesOf = (wanted: Gap["kind"]): number =>
    unique(gaps.flatMap(({ kind, files }) => (kind === wanted ? files : []))).length;
  return [
    filesOf("errors") > 0 && "not all of the project was checked",
    filesOf("gauges") > 0 && failAt !== undefined && "not all of the project was gauged",
    filesOf("language") > 0 &&
      !allowUnchecked &&
      `${plural(filesOf("language"), "file")} of another language went unchecked, which --allow-unchecked accepts`,
  ].filter((reason) => reason !== false);
}

/** A warning, where checking takes much longer than with the other compiler. Time never fails a gate. */
export function slowdownSince(
  before: Pick<AuditReport, "compiler" | "checkMilliseconds">,
  { compiler, checkMilliseconds, gaugedMilliseconds = 0, slowest = [] }: AuditReport,
): string | undefined {
  if (!isMuchSlower(checkMilliseconds, before.checkMilliseconds)) return undefined;
  const times = Math.round(checkMilliseconds / Math.max(1, before.checkMilliseconds));
  const lines = slowest
    .filter(({ milliseconds }) => milliseconds >= gaugedMilliseconds / 20)
    .map(
      (line) =>
        `${shortPath(line.file)}:${line.line} (${Math.min(100, Math.round((100 * line.milliseconds) / gaugedMilliseconds))}%)`,
    );
  const where =
    lines.length > 0
      ? `The time goes to ${someOf(lines)}. \`bisect FILE:LINE\` finds the release.`
      : "No single line stands out.";
  return `TypeScript ${compiler} takes ${times} times as long to check as ${before.compiler}. ${where}`;
}
