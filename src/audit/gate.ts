import type { AuditLine, AuditReport } from "../model/audit.js";
import { plural } from "../support/text.js";
import { placeOf } from "./lines.js";

/** Says of each limit error whether the other compiler lacks it. */
export function markNew(lines: AuditLine[], before: AuditReport): AuditLine[] {
  const known = new Set(before.lines.filter(({ error }) => error).map(placeOf));
  return lines.map((line) => (line.error ? { ...line, isNew: !known.has(placeOf(line)) } : line));
}

/** `lines` are all that were seen, so that `--top` hides nothing from the gate. */
export function gateOf(
  lines: AuditLine[],
  failAt: number | undefined,
  against: string | undefined,
): AuditReport["gate"] {
  if (failAt === undefined && against === undefined) return undefined;
  const count = (test: (line: AuditLine) => unknown): number => lines.filter(test).length;
  const [added, errors] = [count(({ isNew }) => isNew), count(({ error }) => error)];
  const near = count(({ error, share }) => !error && failAt !== undefined && share >= failAt / 100);
  const reasons = [
    added > 0 && `${plural(added, "limit error")} that ${against} does not have`,
    failAt !== undefined && errors > 0 && plural(errors, "limit error"),
    near > 0 && `${plural(near, "line")} at ${failAt}% of a limit or more`,
  ].filter((reason) => reason !== false);
  return { passed: reasons.length === 0, failAt, against, reasons };
}
