import { InvalidArgumentError, Option } from "commander";
import { auditProject } from "../../audit/audit.js";
import { rankLines, topFindings } from "../../audit/findings.js";
import { gateOf, markNew } from "../../audit/gate.js";
import { findConfig, LOWEST_SHARE } from "../../audit/project-job.js";
import { renderAuditAnnotations } from "../../formats/annotations.js";
import { AUDIT_FORMATS } from "../../formats/formats.js";
import type { AuditReport } from "../../model/audit.js";
import { PROJECT_DEFAULTS } from "../../support/defaults.js";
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
} from "../shared-options.js";

interface Flags extends OutputFlags, Pick<ProbeFlags, "timeout" | "memory" | "jobs"> {
  top: number;
  failAt?: number;
  against?: string;
  ts?: string[];
}

function parseShare(text: string): number {
  const percent = parsePercent(text);
  if (percent < 1 || percent > 100) throw new InvalidArgumentError("It takes a percentage from 1 to 100.");
  return percent;
}

export const options: Option[] = [
  new Option("--top <n>", "how many findings to show").default(20).argParser(bounded("depths")),
  new Option("--fail-at <percent>", "fail for a limit error, or a line at this share of a limit").argParser(parseShare),
  new Option("--against <spec>", "fail for a limit error that this compiler does not have"),
  compilerOption(),
  new Option("--timeout <seconds>", "for one file").default(PROJECT_DEFAULTS.timeout).argParser(bounded("timeout")),
  new Option("--memory <mb>", "for one compiler").default(PROJECT_DEFAULTS.memory).argParser(bounded("memory")),
  new Option("--jobs <n>", "1 runs the compiler and its gauged copy in turn, in half the memory").argParser(
    bounded("jobs"),
  ),
  ...outputOptions(Object.keys(AUDIT_FORMATS)),
];

export const handler: Handler<Flags> = async ([given], flags, terminal) => {
  const { top, failAt, against, ts = [] } = flags;
  const output = new Output<AuditReport>(flags, terminal, AUDIT_FORMATS);
  const tsconfig = findConfig(given, process.cwd(), process.cwd());
  terminal.logsProgress = true;
  return inSession([], flags, terminal, async (session) => {
    const compiler = await session.compilers.resolveOne(ts, "--ts");
    const other = against === undefined ? undefined : await session.compilers.resolveOne([against], "--against");
    const request = { tsconfig, onProgress: (text: string) => terminal.status(text) };
    const seen = await auditProject(session, {
      ...request,
      compiler,
      gauges: true,
      floor: Math.min(LOWEST_SHARE, (failAt ?? 100) / 100),
    });
    const before =
      other && !session.isAborted
        ? await auditProject(session, { ...request, compiler: other, gauges: false })
        : undefined;
    const lines = before ? rankLines(markNew(seen.lines, before)) : seen.lines;
    const gate = gateOf(lines, failAt, other?.version);
    if (failAt !== undefined && seen.gaugedWith === null)
      session.warnings.add("With no gauges, --fail-at saw only the errors.");
    const incomplete = seen.incomplete ?? before?.incomplete;
    const [first] = lines;
    const report: AuditReport = {
      ...seen,
      ...topFindings(lines, top),
      warnings: [...session.warnings],
      incomplete,
      explain:
        first &&
        commandLine(
          "explain",
          pathArgument(`${first.file}:${first.line}`),
          ...flag("project", given),
          ...flag("ts", ts),
        ),
      gate: gate && { ...gate, passed: gate.passed && !incomplete },
    };
    await output.write(report);
    await reportToGitHub(report, renderAuditAnnotations, output, terminal);
    if (!gate) return ExitStatus.ok;
    if (!gate.passed) return ExitStatus.gateFailed;
    return incomplete ? ExitStatus.unusable : ExitStatus.ok;
  });
};
