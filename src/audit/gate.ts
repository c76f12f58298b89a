import type { AuditLine, AuditReport } from "../model/audit.js";
import { isMuchSlower } from "../model/growth.js";
import { unique } from "../support/collections.js";
import { shortPath } from "../support/paths.js";
import { plural, someOf } from "../support/text.js";
import type { Gap } from "./coverage.js";

/** A line with less of the time than this cannot be why a check takes several times as long. */
const NOTABLE_SHARE = 0.05;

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
  const reasons: string[] = [];
  const added = count(({ isNew }) => isNew);
  if (added > 0) reasons.push(`${plural(added, "limit error")} that ${before?.compiler} does not have`);
  if (failAt === undefined) return reasons;

  const errors = count(({ error }) => error);
  if (errors > 0) reasons.push(plural(errors, "limit error"));
  const failAlone = count(({ orderDependent }) => orderDependent);
  if (failAlone > 0)
    reasons.push(`${plural(failAlone, "line")} that ${failAlone > 1 ? "fail" : "fails"} when checked alone`);
  const near = count(({ error, orderDependent, share }) => !error && !orderDependent && share >= failAt / 100);
  if (near > 0) reasons.push(`${plural(near, "line")} at ${failAt}% of a limit or more`);
  return reasons;
}

/** What a gate would have had to see, and did not. */
export function blindSpots(gaps: Gap[], { failAt, allowUnchecked }: AuditRules): string[] {
  const count = (wanted: Gap["kind"]): number =>
    unique(gaps.flatMap(({ kind, files }) => (kind === wanted ? files : []))).length;
  const reasons: string[] = [];
  if (count("errors") > 0) reasons.push("not all of the project was checked");
  if (count("gauges") > 0 && failAt !== undefined) reasons.push("not all of the project was gauged");
  if (allowUnchecked) return reasons;

  const unchecked = "went unchecked, which --allow-unchecked accepts";
  if (count("language") > 0) reasons.push(`${plural(count("language"), "file")} of another language ${unchecked}`);
  if (count("package") > 0) reasons.push(`${plural(count("package"), "package")} ${unchecked}`);
  if (count("unbuilt") > 0) reasons.push(`what is missing or not installed ${unchecked}`);
  return reasons;
}

/** A warning, where checking takes much longer than with the other compiler. Time never fails a gate. */
export function slowdownSince(
  before: Pick<AuditReport, "compiler" | "checkMilliseconds">,
  { compiler, checkMilliseconds, gaugedMilliseconds = 0, slowest = [] }: AuditReport,
): string | undefined {
  if (!isMuchSlower(checkMilliseconds, before.checkMilliseconds)) return undefined;
  const times = Math.round(checkMilliseconds / Math.max(1, before.checkMilliseconds));
  const lines = slowest
    .filter(({ milliseconds }) => milliseconds >= gaugedMilliseconds * NOTABLE_SHARE)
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
