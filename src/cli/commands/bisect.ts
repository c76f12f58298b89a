import { Option } from "commander";
import { type Bisection, describeStep, findChange } from "../../gate/find-change.js";
import { soleVariant } from "../../measure/workload.js";
import { resultId } from "../../model/results.js";
import { singleLine } from "../../support/text.js";
import type { Handler } from "../command.js";
import { ExitStatus } from "../exit-status.js";
import { inSession } from "../session.js";
import { type FilterFlags, filterOptions, formatOption, type ProbeFlags, probeOptions } from "../shared-options.js";

function describe(bisection: Bisection): string {
  const { lastGood, firstBad, untested, steps } = bisection;
  const width = Math.max(lastGood.length, firstBad.length);
  const line = (label: string, version: string): string => {
    const step = steps.find(({ compiler }) => compiler === version);
    return `  ${label}  ${version.padEnd(width)}  ${step ? singleLine(describeStep(step)) : ""}`;
  };
  const lines = [
    `The limit of ${singleLine(resultId(bisection))} changes here:`,
    line("last good", lastGood),
    line("first bad", firstBad),
  ];
  if (untested.length > 0)
    lines.push(`These lie between and were skipped, so it may be one of them: ${untested.join(", ")}`);
  return lines.join("\n");
}

interface Flags extends FilterFlags, ProbeFlags {
  good: string;
  bad: string;
  nightly?: boolean;
  format?: "table" | "json";
}

export const options: Option[] = [
  new Option("--good <spec>", "a compiler with the limit that you expect").makeOptionMandatory(),
  new Option("--bad <spec>", "a compiler, older or newer, with another limit").makeOptionMandatory(),
  new Option("--nightly", "go on to the nightly build"),
  ...filterOptions(),
  ...probeOptions(),
  formatOption(["table", "json"]),
];

export const handler: Handler<Flags> = (paths, flags, terminal) =>
  inSession(paths, flags, terminal, async (session) => {
    const variant = await soleVariant(session, "bisect");
    const good = await session.compilers.resolveOne([flags.good], "--good");
    const bad = await session.compilers.resolveOne([flags.bad], "--bad");
    const bisection = await findChange(session, variant, { good, bad, nightly: flags.nightly ?? false });
    terminal.print(`${flags.format === "json" ? JSON.stringify(bisection, null, 2) : describe(bisection)}\n`);
    return ExitStatus.ok;
  });
