// Says what a pass did not see. A gate does not pass on that.

import path from "node:path";
import type { CheckResult } from "../check/result.js";
import { failureOf } from "../check/result.js";
import { unreadFrom } from "../engine/checks/read-alone.js";
import { componentImportedIn } from "../engine/components/find.js";
import { NEAR_SHARE } from "../model/gauges.js";
import type { Place } from "../model/program.js";
import { nameOfLine } from "../model/program.js";
import { groupBy, unique, uniqueBy } from "../support/collections.js";
import { displayPath, isFile, isLibraryFile, shortPath, toPosix } from "../support/paths.js";
import { someOf } from "../support/text.js";
import type { AuditOptions, CheckedProject } from "./check-project.js";

export interface Gap {
  /**
   * - `language`: files that another tool checks.
   * - `package`: the folders of packages that no tsconfig covers.
   * - `errors`: the compiler did not get there.
   * - `gauges`: only its copy did not.
   */
  kind: "language" | "package" | "errors" | "gauges";
  /** Completes "as …". */
  reason: string;
  files: string[];
}

const afterStop = ({ unreachedFiles }: CheckResult): string[] => unreachedFiles.filter((file) => !isLibraryFile(file));

function languageGaps({ project: { config }, own }: CheckedProject): Gap[] {
  const notFound = own.diagnostics.flatMap((diagnostic) => {
    const specifier = componentImportedIn(diagnostic);
    const file = specifier && toPosix(path.resolve(path.dirname(diagnostic.file ?? ""), specifier));
    return file && isFile(file)
      ? { file, reason: `the compiler does not find a ${path.extname(file)} file by that import` }
      : [];
  });
  const unchecked = uniqueBy([...(config.unchecked ?? []), ...notFound], ({ file }) => file);
  return [...groupBy(unchecked, ({ reason }) => reason)].map(([reason, alike]) => ({
    kind: "language",
    reason,
    files: alike.map(({ file }) => file),
  }));
}

export function errorGaps(result: CheckResult, tsconfig: string): Gap[] {
  const version = result.compiler;
  const [syntaxError] = result.syntaxErrors;
  const files = afterStop(result).length > 0 ? afterStop(result) : [tsconfig];
  if (failureOf(result)) return [{ kind: "errors", reason: `TypeScript ${version} stopped before their end`, files }];
  if (!syntaxError) return [];
  const where = nameOfLine({ file: syntaxError.file ?? tsconfig, line: syntaxError.line });
  const reason = `TypeScript ${version} checks no types while there is a syntax error, as at ${where}: ${syntaxError.message.replace(/\.$/, "")}`;
  return [{ kind: "errors", reason, files }];
}

function gaugeGaps(
  { project: { config }, copy, noGauges }: CheckedProject,
  disputed: Place[],
  failAt: number | undefined,
): Gap[] {
  if (!copy) return noGauges ? [{ kind: "gauges", reason: noGauges.replace(/\.$/, ""), files: [config.file] }] : [];
  const copyName = `the copy of TypeScript ${copy.compiler}`;
  const atLines = (lines: Place[], reason: string): Gap[] =>
    lines.length > 0
      ? [
          {
            kind: "gauges",
            reason: `${reason}: ${someOf(lines.map(nameOfLine))}`,
            files: unique(lines.map(({ file }) => file)),
          },
        ]
      : [];
  const gaps = [
    ...atLines(
      disputed,
      `${copyName} fails lines that the compiler itself accepts, and whose room \`try FILE:LINE\` gives`,
    ),
    ...atLines(
      unreadFrom(copy, failAt ?? NEAR_SHARE),
      "there was no time to read these lines alone, which may be nearer to a limit than they show",
    ),
  ];
  const stop = failureOf(copy) ?? copy.syntaxErrors[0];
  if (!stop) return gaps;
  const { file = config.file, line = 1, message } = stop;
  const reason = `${copyName} stopped at ${nameOfLine({ file, line })}: ${message.replace(/\.$/, "")}`;
  return [...gaps, { kind: "gauges", reason, files: afterStop(copy).length > 0 ? afterStop(copy) : [file] }];
}

export function gapsIn(checked: CheckedProject, { failAt }: AuditOptions, disputed: Place[]): Gap[] {
  const unchecked = errorGaps(checked.own, checked.state.tsconfig);
  return [...languageGaps(checked), ...(unchecked.length > 0 ? unchecked : gaugeGaps(checked, disputed, failAt))];
}

export function describeGap({ kind, reason, files }: Gap): string {
  const names = someOf(files.map((file) => shortPath(displayPath(file))));
  return `${names} ${files.length > 1 ? "were" : "was"} not ${kind === "gauges" ? "fully gauged" : "checked"}, as ${reason}.`;
}
