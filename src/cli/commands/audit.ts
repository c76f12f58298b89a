import path from "node:path";
import { InvalidArgumentError, Option } from "commander";
import type { AuditRequest } from "../../audit/audit.js";
import { auditProjects } from "../../audit/audit.js";
import { changesSince } from "../../audit/changed.js";
import { topFindings } from "../../audit/findings.js";
import { blindSpots, findingsAgainst, slowdownSince } from "../../audit/gate.js";
import { addRoom } from "../../audit/room.js";
import { CompilerChecker } from "../../engine/checker.js";
import { renderAuditAnnotations } from "../../formats/annotations.js";
import { lineToCheapen } from "../../formats/audit-costs.js";
import { AUDIT_FORMATS } from "../../formats/formats.js";
import type { AuditLine, AuditReport } from "../../model/audit.js";
import { NEAR_SHARE } from "../../model/gauges.js";
import type { Place } from "../../model/program.js";
import { nameOfLine } from "../../model/program.js";
import type { Shard } from "../../model/report.js";
import { configsAt } from "../../project/workspace.js";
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

interface Flags extends OutputFlags, Pick<ProbeFlags, "timeout" | "memory" | "jobs"> {
  top?: number;
  shard?: Shard;
  failAt?: number;
  against?: string;
  changed?: string;
  allowUnchecked?: boolean;
  ts?: string[];
}

const USUAL_TOP = 20;
const MOST_EARLY_ERRORS = 10;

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
  new Option("--changed [ref]", "only files that differ from this git revision, and those that import them").preset(
    "HEAD",
  ),
  new Option("--allow-unchecked", "let a gate pass though files of another language were left out"),
  shardOption("a workspace's projects"),
  compilerOption(),
  new Option("--timeout <seconds>", "for one file").default(PROJECT_DEFAULTS.timeout).argParser(bounded("timeout")),
  new Option("--memory <mb>", "for one compiler").default(PROJECT_DEFAULTS.memory).argParser(bounded("memory")),
  new Option("--jobs <n>", "1 runs the compiler and its gauged copy in turn, in half the memory").argParser(
    bounded("jobs"),
  ),
  ...outputOptions(Object.keys(AUDIT_FORMATS)),
];

function earlyErrors(tsconfig: string, errors: AuditLine[]): string[] {
  const listed = errors
    .slice(0, MOST_EARLY_ERRORS)
    .map((line) => `  ${nameOfLine(line)}: ${line.error?.code ? `TS${line.error.code} ` : ""}${line.error?.message}`);
  return [`${displayPath(tsconfig)} has ${plural(errors.length, "limit error")}. The gauges take longer.`, ...listed];
}

export const handler: Handler<Flags> = async (paths, flags, terminal) => {
  const { top, failAt, against, changed, allowUnchecked, shard, ts = [] } = flags;
  const output = new Output<AuditReport>(flags, terminal, AUDIT_FORMATS);
  terminal.logSeconds = 5;
  return inSession([], flags, terminal, async (session) => {
    const files = await configsAt(paths, session.cwd, (warning) => session.warnings.add(warning));
    const tsconfigs: AuditRequest["tsconfigs"] = [];
    for (const file of files)
      tsconfigs.push({ file, compiler: await session.compilers.resolveOne(ts, "--ts", path.dirname(file)) });
    const other = against === undefined ? undefined : await session.compilers.resolveOne([against], "--against");
    const hasGate = failAt !== undefined || other !== undefined;
    const onProgress = (text: string): void => terminal.status(text);
    const checker = new CompilerChecker(session);
    const audited = await auditProjects(session, checker, {
      tsconfigs,
      shard,
      hasGate,
      onProgress,
      against: other,
      jobs: session.jobs,
      timeoutSeconds: flags.timeout,
      failAt: failAt && failAt / 100,
      changes:
        changed === undefined
          ? undefined
          : await changesSince(
              changed,
              files.length > 1 && paths.length === 0 ? session.cwd : path.dirname(files[0] as string),
            ),
      onErrors: (tsconfig, errors) => terminal.meanwhile(earlyErrors(tsconfig, errors)),
    });
    terminal.dropMeanwhile();
    const { report: seen, gaps, against: older } = audited;
    const rules = { failAt, allowUnchecked, before: older };
    const ranked = seen.lines;
    const slowdown = older && !session.isAborted && slowdownSince(older, seen);
    if (slowdown) session.warnings.add(slowdown);

    const findings = topFindings(ranked, top ?? USUAL_TOP);
    if (!session.isAborted) await addRoom(session, checker, findings.lines, audited, onProgress);
    const found = findingsAgainst(ranked, rules);
    const unseen = session.isAborted ? ["it was interrupted"] : hasGate ? blindSpots(gaps, rules) : [];
    const reasons = [...found, ...unseen];
    const [first] = ranked.filter(({ share, gaveUp }) => share >= NEAR_SHARE || gaveUp);
    const explainCommand = ({ file, line }: Place): string =>
      commandLine(
        "explain",
        pathArgument(`${file}:${line}`),
        ...flag("project", paths.length === 1 && files.length === 1 ? paths : []),
        ...flag("ts", ts),
      );
    const dearest = lineToCheapen(seen);
    const report: AuditReport = {
      ...seen,
      ...findings,
      changedSince: changed,
      warnings: [...session.warnings],
      incomplete: unseen.length > 0 || seen.incomplete,
      explain: first && explainCommand(first),
      cheapen: dearest && { file: dearest.file, line: dearest.line, command: explainCommand(dearest) },
      gate: hasGate
        ? {
            passed: reasons.length === 0,
            failAt,
            against: other?.version,
            againstMilliseconds: older?.checkMilliseconds,
            reasons,
          }
        : undefined,
    };
    await output.write(report, { ranked, showsAll: top !== undefined });
    await reportToGitHub(report, renderAuditAnnotations, output, terminal);
    if (found.length > 0) return ExitStatus.gateFailed;
    return unseen.length > 0 ? ExitStatus.unusable : ExitStatus.ok;
  });
};
