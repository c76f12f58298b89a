// Says what a pass did not see. A gate does not pass on that.

import path from "node:path";
import type { CheckResult } from "../check/result.js";
import { failureOf } from "../check/result.js";
import { unresolvedNameIn } from "../check/unresolved.js";
import { unreadFrom } from "../engine/checks/read-alone.js";
import { componentImportedIn } from "../engine/components/find.js";
import { NEAR_SHARE } from "../model/gauges.js";
import type { Place } from "../model/program.js";
import { nameOfLine } from "../model/program.js";
import { InstallFaults } from "../project/install-faults.js";
import { dependenciesAbove } from "../project/packages.js";
import { groupBy, unique, uniqueBy, without } from "../support/collections.js";
import { displayPath, isFile, isLibraryFile, shortPath, toPosix } from "../support/paths.js";
import { someOf } from "../support/text.js";
import type { AuditOptions, CheckedProject } from "./check-project.js";

export interface Gap {
  /**
   * - `language`: files that another tool checks.
   * - `package`: the folders of packages that no tsconfig covers.
   * - `unbuilt`: files whose imports lead nowhere, and projects whose install is stale or whose reference is missing.
   * - `errors`: the compiler did not get there.
   * - `gauges`: only its copy did not.
   */
  kind: "language" | "package" | "unbuilt" | "errors" | "gauges";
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

/** What comes from an import that leads nowhere is `any`, and can reach no limit. */
function importGaps({ own, project: { config, compilerOptions } }: CheckedProject): Gap[] {
  const errors = own.diagnostics.filter((error) => unresolvedNameIn(error) && !componentImportedIn(error));
  // A package of types that is not found is dropped from the options, so that the check can go on.
  const typesIn = ({ types }: Record<string, unknown>): unknown[] => (Array.isArray(types) ? types : []);
  const dropped = without(typesIn(config.compilerOptions), ["*", ...typesIn(compilerOptions)]);
  const names = unique([...errors.map(unresolvedNameIn), ...dropped]).map((name) => `"${name}"`);
  if (names.length === 0) return [];
  const reason = `${someOf(names)} could not be found. Install the packages, and build or generate what is missing`;
  const files = unique([...errors.map(({ file = config.file }) => file), ...(dropped.length > 0 ? [config.file] : [])]);
  return [{ kind: "unbuilt", reason, files }];
}

/** Only a gate vouches for what a CI job would see. */
function installGaps({ state: { tsconfig } }: CheckedProject, { hasGate }: AuditOptions): Gap[] {
  const fault = hasGate && new InstallFaults().of(tsconfig, dependenciesAbove(tsconfig));
  return fault
    ? [{ kind: "unbuilt", reason: `${fault.reason}. ${fault.remedy.replace(/\.$/, "")}`, files: [tsconfig] }]
    : [];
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

export function gapsIn(checked: CheckedProject, options: AuditOptions, disputed: Place[]): Gap[] {
  const unchecked = errorGaps(checked.own, checked.state.tsconfig);
  return [
    ...languageGaps(checked),
    ...installGaps(checked, options),
    ...importGaps(checked),
    ...(unchecked.length > 0 ? unchecked : gaugeGaps(checked, disputed, options.failAt)),
  ];
}

export function describeGap({ kind, reason, files }: Gap): string {
  const names = someOf(files.map((file) => shortPath(displayPath(file))));
  const extent = { gauges: "fully gauged", unbuilt: "fully checked" }[kind as string] ?? "checked";
  return `${names} ${files.length > 1 ? "were" : "was"} not ${extent}, as ${reason}.`;
}
