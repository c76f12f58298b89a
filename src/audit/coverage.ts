// Says what a pass did not see. A gate does not pass on that.

import path from "node:path";
import { componentImportedIn } from "../engine/components/find.js";
import type { ProjectCheck } from "../engine/workers/project-check.js";
import { NEAR_SHARE } from "../model/gauges.js";
import type { Place } from "../model/program.js";
import { nameOfLine } from "../model/program.js";
import { groupBy, unique, uniqueBy } from "../support/collections.js";
import { displayPath, isFile, isLibraryFile, shortPath, toPosix } from "../support/paths.js";
import { someOf } from "../support/text.js";
import { unreadFrom } from "./cold.js";
import type { PassOptions, ProjectPass } from "./project-pass.js";

export interface Gap {
  /** `language`: files that another tool checks. `errors`: the compiler did not get there. `gauges`: only the copy did not. */
  kind: "language" | "errors" | "gauges";
  /** Completes "as …". */
  reason: string;
  files: string[];
}

const afterStop = ({ files, checkedFiles }: ProjectCheck): string[] =>
  files.slice(checkedFiles).filter((file) => !isLibraryFile(file));

function languageGaps({ config, original }: ProjectPass): Gap[] {
  const notFound = original.diagnostics.flatMap((diagnostic) => {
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

function errorGaps({ config, original }: ProjectPass, version: string): Gap[] {
  const [syntaxError] = original.syntaxErrors;
  const files = afterStop(original).length > 0 ? afterStop(original) : [config.file];
  if (original.stop) return [{ kind: "errors", reason: `TypeScript ${version} stopped before their end`, files }];
  if (!syntaxError) return [];
  const where = nameOfLine({ file: syntaxError.file ?? config.file, line: syntaxError.line });
  const reason = `TypeScript ${version} checks no types while there is a syntax error, as at ${where}: ${syntaxError.message.replace(/\.$/, "")}`;
  return [{ kind: "errors", reason, files }];
}

function gaugeGaps(
  { config, copy, gauged, noGauges }: ProjectPass,
  disputed: Place[],
  failAt: number | undefined,
): Gap[] {
  if (!gauged) return noGauges ? [{ kind: "gauges", reason: noGauges.replace(/\.$/, ""), files: [config.file] }] : [];
  const copyName = `the copy of TypeScript ${gauged.compiler.version}`;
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
  const stop = copy.stop ?? copy.syntaxErrors[0];
  if (!stop) return gaps;
  const { file = config.file, line = 1, message } = stop;
  const reason = `${copyName} stopped at ${nameOfLine({ file, line })}: ${message.replace(/\.$/, "")}`;
  return [...gaps, { kind: "gauges", reason, files: afterStop(copy).length > 0 ? afterStop(copy) : [file] }];
}

export function gapsIn(pass: ProjectPass, { compiler, failAt }: PassOptions, disputed: Place[]): Gap[] {
  const unchecked = errorGaps(pass, compiler.version);
  return [...languageGaps(pass), ...(unchecked.length > 0 ? unchecked : gaugeGaps(pass, disputed, failAt))];
}

export function describeGap({ kind, reason, files }: Gap): string {
  const names = someOf(files.map((file) => shortPath(displayPath(file))));
  return `${names} ${files.length > 1 ? "were" : "was"} not ${kind === "gauges" ? "fully gauged" : "checked"}, as ${reason}.`;
}
