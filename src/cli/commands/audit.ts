import path from "node:path";
import { InvalidArgumentError, Option } from "commander";
import type { AuditRequest } from "../../audit/audit.js";
import { auditProjects } from "../../audit/audit.js";
import { topFindings } from "../../audit/findings.js";
import { blindSpots, findingsAgainst, slowdownSince } from "../../audit/gate.js";
import { changesSince } from "../../audit/git-changes.js";
import { addRoom } from "../../audit/room.js";
import type { Checker } from "../../check/checker.js";
import { CompilerChecker } from "../../engine/checker.js";
import type { Session } from "../../engine/session.js";
import { renderAuditAnnotations } from "../../formats/annotations.js";
import { lineToCheapen } from "../../formats/audit-costs.js";
import { AUDIT_FORMATS } from "../../formats/formats.js";
import type { AuditLine, AuditReport } from "../../model/audit.js";
import { NEAR_SHARE } from "../../model/gauges.js";
import type { Place } from "../../model/program.js";
import { nameOfLine, placeOf } from "../../model/program.js";
import type { LineCost } from "../../model/readings.js";
import type { Shard } from "../../model/report.js";
import { findProjects } from "../../project/workspace.js";
import { PROJECT_DEFAULTS } from "../../support/defaults.js";
import { displayPath } from "../../support/paths.js";
import { plural } from "../../support/text.js";
import type { Handler } from "../command.js";
import { commandLine, flag, pathArgument } from "../command-line.js";
import { ExitStatus } from "../exit-status.js";
import { reportToGitHub } from "../github.js";
import { Output } from "../output.js";
import { inSession } from "../session.js";
import {
  bounded,
  compilerOption,
  type OutputFlags,
  outputOptions,
  type ProbeFlags,
  parsePercent,
  shardOption,
} from "../shared-options.js";
import type { Terminal } from "../terminal.js";

interface Flags extends OutputFlags, Pick<ProbeFlags, "timeout" | "memory" | "jobs"> {
  top?: number;
  shard?: Shard;
  failAt?: number;
  against?: string;
  changed?: string;
  allowUnchecked?: boolean;
  ts?: string[];
}

/** With their notes, this many findings fill about two screens. */
const USUAL_TOP = 20;
/** The whole list follows, so the early one only has to give the reader something to start on. */
const MOST_EARLY_ERRORS = 10;
/** `explain` takes a line for a hang after a third of its usual budget, which a line slower than this may not keep to. */
const SLOW_LINE_SECONDS = 6;
/** `explain` checks a line about this many times before it has a cause. */
const CHECKS_TO_EXPLAIN = 12;

function parseShare(text: string): number {
  const percent = parsePercent(text);
  if (percent < 1 || percent > 100) throw new InvalidArgumentError("It takes a percentage from 1 to 100.");
  return percent;
}

export const options: Option[] = [
  new Option("--top <n>", `how many findings to show, with those far from any limit (default: ${USUAL_TOP})`).argParser(
    bounded("depths"),
  ),
  new Option("--fail-at <percent>", "fail for a limit error, or a line at this share of a limit").argParser(parseShare),
  new Option("--against <spec>", "fail for a limit error that this compiler does not have"),
  new Option("--changed [ref]", "only what the changes since this git revision can affect").preset("HEAD"),
  new Option(
    "--allow-unchecked",
    "let a gate pass though imports do not resolve, or components or packages could not be checked",
  ),
  shardOption("a workspace's projects"),
  compilerOption(),
  new Option("--timeout <seconds>", "for one file").default(PROJECT_DEFAULTS.timeout).argParser(bounded("timeout")),
  new Option("--memory <mb>", "for one compiler").default(PROJECT_DEFAULTS.memory).argParser(bounded("memory")),
  new Option("--jobs <n>", "1 runs the compiler and its measuring copy in turn, in half the memory").argParser(
    bounded("jobs"),
  ),
  ...outputOptions(Object.keys(AUDIT_FORMATS)),
];

function earlyErrors(tsconfig: string, errors: AuditLine[]): string[] {
  const listed = errors
    .slice(0, MOST_EARLY_ERRORS)
    .map((line) => `  ${nameOfLine(line)}: ${line.error?.code ? `TS${line.error.code} ` : ""}${line.error?.message}`);
  return [
    `${displayPath(tsconfig)} has ${plural(errors.length, "limit error")}. Measuring each line takes longer.`,
    ...listed,
  ];
}

function earlyCosts(tsconfig: string, costs: LineCost[]): string[] {
  const listed = costs.map((cost) => `  ${nameOfLine(cost)}: ${plural(cost.instantiations, "instantiation")}`);
  return [`The most expensive statements of ${displayPath(tsconfig)}, as the compiler itself counts them:`, ...listed];
}

async function requestFor(
  session: Session,
  checker: Checker,
  paths: string[],
  flags: Flags,
  terminal: Terminal,
): Promise<AuditRequest> {
  const { failAt, against, changed, shard, ts = [] } = flags;
  const { tsconfigs: files, packages } = await findProjects(paths, session.cwd);
  const tsconfigs: AuditRequest["tsconfigs"] = [];
  for (const file of files)
    tsconfigs.push({ file, compiler: await session.compilers.resolveOne(ts, "--ts", path.dirname(file)) });
  const [first] = tsconfigs;
  // The copy starts while git is asked and the tsconfigs are read.
  if (first && session.jobs > 1) checker.warmUp({ tsconfig: first.file, compiler: first.compiler, gauges: {} });
  // A workspace's first package may be a submodule, whose repository knows nothing of the others.
  const isWholeWorkspace = files.length > 1 && paths.length === 0;
  const inRepository = isWholeWorkspace ? session.cwd : path.dirname(files[0] as string);
  return {
    tsconfigs,
    packages,
    shard,
    hasGate: failAt !== undefined || against !== undefined,
    against: against === undefined ? undefined : await session.compilers.resolveOne([against], "--against"),
    jobs: session.jobs,
    timeoutSeconds: flags.timeout,
    failAt: failAt && failAt / 100,
    changes: changed === undefined ? undefined : await changesSince(changed, inRepository),
    onProgress: (text) => terminal.status(text),
    onErrors: (tsconfig, errors) => terminal.meanwhile(earlyErrors(tsconfig, errors)),
    onCosts: (tsconfig, costs) => terminal.meanwhile(earlyCosts(tsconfig, costs)),
  };
}

/** The commands that look closer at the line nearest to a limit, and at an expensive one. `words` go into both. */
function nextCommands(report: AuditReport, words: string[]): Pick<AuditReport, "explain" | "cheapen"> {
  function explainCommand(place: Place): string {
    const seconds = (report.slowest?.find((cost) => placeOf(cost) === placeOf(place))?.milliseconds ?? 0) / 1000;
    const budget = seconds > SLOW_LINE_SECONDS ? ["--budget", `${Math.ceil(seconds) * CHECKS_TO_EXPLAIN}`] : [];
    return commandLine("explain", pathArgument(`${place.file}:${place.line}`), ...words, ...budget);
  }
  const nearest = report.lines.find(({ share, gaveUp }) => share >= NEAR_SHARE || gaveUp);
  const expensive = lineToCheapen(report);
  return {
    explain: nearest && explainCommand(nearest),
    cheapen: expensive && { file: expensive.file, line: expensive.line, command: explainCommand(expensive) },
  };
}

/** Without `--ts`, the audited compiler is the project's own, so the change is in the branch. */
function withPointerToCompare(notes: string[], paths: string[], ts: string[]): string[] {
  if (notes.length === 0) return [];
  const change = ts.length > 0 ? flag("ts", ts) : flag("base", "main");
  const command = commandLine("compare", ...paths.map(pathArgument), ...change);
  return [...notes, `This gate is only about limit errors. For the rest, with causes: ${command}`];
}

export const handler: Handler<Flags> = async (paths, flags, terminal) => {
  const { top, failAt, changed, allowUnchecked, ts = [] } = flags;
  const output = new Output<AuditReport>(flags, terminal, AUDIT_FORMATS);
  terminal.logSeconds = 5;
  return inSession([], flags, terminal, async (session) => {
    const checker = new CompilerChecker(session);
    const request = await requestFor(session, checker, paths, flags, terminal);
    const audited = await auditProjects(session, checker, request);
    terminal.dropMeanwhile();
    const { report: seen, gaps, against: older } = audited;
    const slowdown = older && !session.isAborted && slowdownSince(older, seen);
    if (slowdown) session.warnings.add(slowdown);

    const findings = topFindings(seen.lines, top ?? USUAL_TOP);
    if (!session.isAborted) await addRoom(session, checker, findings.lines, audited, (text) => terminal.status(text));

    const rules = { failAt, allowUnchecked, before: older };
    const found = findingsAgainst(seen.lines, rules);
    let unseen = request.hasGate ? blindSpots(gaps, rules) : [];
    if (session.isAborted) unseen = ["it was interrupted"];
    const reasons = [...found, ...unseen];
    const gate = {
      passed: reasons.length === 0,
      failAt,
      against: request.against?.version,
      againstMilliseconds: older?.checkMilliseconds,
      notes: older && withPointerToCompare(older.notes, paths, ts),
      reasons,
    };

    const namesOneProject = paths.length === 1 && request.tsconfigs.length === 1;
    const report: AuditReport = {
      ...seen,
      ...findings,
      ...nextCommands(seen, [...flag("project", namesOneProject ? paths : []), ...flag("ts", ts)]),
      changedSince: changed,
      warnings: [...session.warnings],
      incomplete: unseen.length > 0 || seen.incomplete,
      gate: request.hasGate ? gate : undefined,
    };
    await output.write(report, { ranked: seen.lines, showsAll: top !== undefined });
    await reportToGitHub(report, renderAuditAnnotations, output, terminal);
    if (found.length > 0) return ExitStatus.gateFailed;
    return unseen.length > 0 ? ExitStatus.unusable : ExitStatus.ok;
  });
};
