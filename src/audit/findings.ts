// Ranks lines, and folds those with one cause.

import type { AuditLine } from "../model/audit.js";
import { causeKey } from "../model/audit.js";
import { placeOf } from "../model/program.js";
import { groupBy, uniqueBy } from "../support/collections.js";
import { compareText } from "../support/text.js";

/** A few lines with one cause are worth seeing each. More would crowd out the other causes. */
const MOST_UNFOLDED = 3;

function byRank(a: AuditLine, b: AuditLine): number {
  const excess = ({ needs }: AuditLine): number => (needs === "endless" ? Number.MAX_SAFE_INTEGER : (needs ?? 0));
  return (
    Number(b.error !== null) - Number(a.error !== null) ||
    Number(b.isNew ?? false) - Number(a.isNew ?? false) ||
    b.share - a.share ||
    excess(b) - excess(a) ||
    compareText(a.file, b.file) ||
    a.line - b.line ||
    a.column - b.column
  );
}

/** A file that two projects check has its lines once, at their worst. */
export function rankLines(lines: AuditLine[]): AuditLine[] {
  const failing = new Set(lines.filter(({ error }) => error).map(placeOf));
  const kept = lines.filter((line) => line.error || !failing.has(placeOf(line)));
  return uniqueBy(
    kept.sort(byRank),
    ({ file, line, column, error }) => `${file}:${line}${error ? `:${column}:${error.code}` : ""}`,
  );
}

/** Every error stays. `top` bounds the other findings, and as many again of the limits that give no error. */
export function topFindings(ranked: AuditLine[], top: number): { lines: AuditLine[]; omitted: number } {
  const errors = ranked.filter(({ error }) => error);
  const findings = [
    ...groupBy(
      ranked.filter(({ error }) => !error),
      causeKey,
    ).values(),
  ]
    .flatMap((alike): AuditLine[] => {
      const [worst, ...others] = alike as [AuditLine, ...AuditLine[]];
      return alike.length <= MOST_UNFOLDED
        ? alike
        : [{ ...worst, others: others.map(({ file, line, share }) => ({ file, line, share })) }];
    })
    .sort(byRank);
  const room = Math.max(0, top - new Set(errors.map(causeKey)).size);
  const silent = findings
    .filter(({ gaveUp, suppressed, orderDependent }) => gaveUp || suppressed || orderDependent)
    .slice(0, top);
  const shown = findings.filter((finding, index) => index < room || silent.includes(finding));
  return { lines: [...errors, ...shown], omitted: findings.length - shown.length };
}
