import { Option } from "commander";
import { type Bisection, compilerVersions, findChange } from "../../bisect/find-change.js";
import { PackageVersions } from "../../bisect/package-versions.js";
import { type BisectSubject, lineSubject, variantSubject } from "../../bisect/subjects.js";
import type { Checker } from "../../check/checker.js";
import { CompilerChecker } from "../../engine/checker.js";
import type { Session } from "../../engine/session.js";
import { checkLine } from "../../experiments/check-line.js";
import { openNamedLine } from "../../experiments/line.js";
import { UserError } from "../../support/errors.js";
import { singleLine } from "../../support/text.js";
import { compareVersions } from "../../support/versions.js";
import type { Handler } from "../command.js";
import { ExitStatus } from "../exit-status.js";
import { expressionOptions, filterOptions, formatOption, probeOptions } from "../shared-options.js";
import type { Target } from "../target.js";
import { compilerFor, type TargetFlags, withTarget } from "../target.js";
import type { Terminal } from "../terminal.js";

const WHAT_CHANGES = { limit: "limit", count: "cost", milliseconds: "time" };

function describe(bisection: Bisection, subject: BisectSubject): string {
  const { lastGood, firstBad, untested, steps } = bisection;
  const width = Math.max(lastGood.length, firstBad.length);
  const line = (label: string, version: string): string => {
    const step = steps.find(({ compiler, release = compiler }) => release === version);
    return `  ${label}  ${version.padEnd(width)}  ${step ? singleLine(subject.describe(step)) : ""}`;
  };
  const isMended = bisection.package !== undefined && compareVersions(lastGood, firstBad) > 0;
  const lines = [
    `The ${WHAT_CHANGES[bisection.measure ?? "limit"]} of ${singleLine(subject.name)} changes here${bisection.package ? `, in ${bisection.package}` : ""}:`,
    ...(isMended
      ? [line("last bad  ", firstBad), line("first good", lastGood)]
      : [line("last good", lastGood), line("first bad", firstBad)]),
  ];
  if (untested.length > 0)
    lines.push(`These lie between and were skipped, so it may be one of them: ${untested.join(", ")}`);
  return lines.join("\n");
}

interface Flags extends TargetFlags {
  good?: string;
  bad?: string;
  package?: string;
  nightly?: boolean;
  format?: "table" | "json";
}

export const options: Option[] = [
  new Option("--good <spec>", "a compiler with the limit that you expect, or a release of --package"),
  new Option("--bad <spec>", "one, older or newer, with another limit"),
  new Option(
    "--package <name>",
    "for a line, go through this package's releases (default: from the installed one to the latest)",
  ).conflicts("nightly"),
  new Option("--ts <spec>", "with --package, the compiler (default: the project's)").argParser((spec) => [spec]),
  new Option("--nightly", "go on to the nightly build"),
  ...expressionOptions(),
  ...filterOptions(),
  ...probeOptions(),
  formatOption(["table", "json"]),
];

async function amongCompilers(session: Session, subject: BisectSubject, flags: Flags): Promise<Bisection> {
  const good = await session.compilers.resolveOne([flags.good as string], "--good");
  const bad = await session.compilers.resolveOne([flags.bad as string], "--bad");
  const versions = compilerVersions(session, subject, [good, bad], flags.nightly ?? false);
  return findChange(session, subject, versions, { good: good.version, bad: bad.version });
}

async function amongReleases(
  session: Session,
  checker: Checker,
  subject: BisectSubject,
  target: Target,
  name: string,
  flags: Flags,
  onProgress: (text: string) => void,
): Promise<Bisection> {
  if (!("place" in target)) throw new UserError("--package takes a line, such as src/app.ts:5.");
  onProgress("Reading the project");
  const line = await openNamedLine(session, checker, target.place, await compilerFor(session, target, flags.ts));
  onProgress(`Checking ${line.name} as it stands`);
  // This tells the errors that are there already from those that a release brings.
  const checked = await checkLine(checker, line);
  const versions = new PackageVersions(session, checked, name, onProgress);
  return {
    ...(await findChange(session, subject, versions, await versions.ends(flags))),
    package: versions.installed.name,
  };
}

const LOG_SECONDS = 10;

/** One file, or one run of `tsc`, can take a minute with nothing to report. So the seconds are shown as they pass. */
function tickingStatus(terminal: Terminal): { show(text: string): void; stop(): void } {
  const started = performance.now();
  let doing: string | undefined;
  function show(text: string | undefined): void {
    doing = text;
    if (doing) terminal.status(`${doing} (${Math.round((performance.now() - started) / 1000)} s)`);
  }
  terminal.logSeconds = LOG_SECONDS;
  const timer = setInterval(() => show(doing), 1000).unref();
  return { show, stop: () => clearInterval(timer) };
}

export const handler: Handler<Flags> = async (paths, flags, terminal) => {
  if (flags.package === undefined) {
    for (const end of ["good", "bad"] as const)
      if (flags[end] === undefined) throw new UserError(`required option '--${end} <spec>' not specified`);
    if (flags.ts) throw new UserError("--ts goes with --package. Otherwise --good and --bad name the compilers.");
  }
  return withTarget("bisect", paths, flags, terminal, async (session, target) => {
    const checker = new CompilerChecker(session);
    const progress = tickingStatus(terminal);
    const subject =
      "place" in target
        ? lineSubject(session, checker, target.place, progress.show)
        : variantSubject(session, target.variant);
    const bisection = await (flags.package === undefined
      ? amongCompilers(session, subject, flags)
      : amongReleases(session, checker, subject, target, flags.package, flags, progress.show)
    ).finally(progress.stop);
    terminal.printAs(
      flags.format,
      `${flags.format === "json" ? JSON.stringify(bisection, null, 2) : describe(bisection, subject)}\n`,
    );
    if (flags.package !== undefined) for (const warning of session.warnings) terminal.warn(warning);
    return ExitStatus.ok;
  });
};
