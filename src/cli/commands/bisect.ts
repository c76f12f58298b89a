import { Option } from "commander";
import { type BisectSubject, lineSubject, variantSubject } from "../../gate/bisect-subjects.js";
import { type Bisection, findChange } from "../../gate/find-change.js";
import { singleLine } from "../../support/text.js";
import type { Handler } from "../command.js";
import { ExitStatus } from "../exit-status.js";
import { expressionOptions, filterOptions, formatOption, probeOptions } from "../shared-options.js";
import { type TargetFlags, withTarget } from "../target.js";

function describe(bisection: Bisection, subject: BisectSubject): string {
  const { lastGood, firstBad, untested, steps } = bisection;
  const width = Math.max(lastGood.length, firstBad.length);
  const line = (label: string, version: string): string => {
    const step = steps.find(({ compiler }) => compiler === version);
    return `  ${label}  ${version.padEnd(width)}  ${step ? singleLine(subject.describe(step)) : ""}`;
  };
  const lines = [
    `The ${steps.every(({ milliseconds }) => milliseconds !== undefined) ? "time" : "limit"} of ${singleLine(subject.name)} changes here:`,
    line("last good", lastGood),
    line("first bad", firstBad),
  ];
  if (untested.length > 0)
    lines.push(`These lie between and were skipped, so it may be one of them: ${untested.join(", ")}`);
  return lines.join("\n");
}

interface Flags extends Omit<TargetFlags, "ts"> {
  good: string;
  bad: string;
  nightly?: boolean;
  format?: "table" | "json";
}

export const options: Option[] = [
  new Option("--good <spec>", "a compiler with the limit that you expect").makeOptionMandatory(),
  new Option("--bad <spec>", "a compiler, older or newer, with another limit").makeOptionMandatory(),
  new Option("--nightly", "go on to the nightly build"),
  ...expressionOptions(),
  ...filterOptions(),
  ...probeOptions(),
  formatOption(["table", "json"]),
];

export const handler: Handler<Flags> = (paths, flags, terminal) =>
  withTarget("bisect", paths, flags, terminal, async (session, target) => {
    const subject = "place" in target ? lineSubject(session, target.place) : variantSubject(session, target.variant);
    const good = await session.compilers.resolveOne([flags.good], "--good");
    const bad = await session.compilers.resolveOne([flags.bad], "--bad");
    const bisection = await findChange(session, subject, { good, bad, nightly: flags.nightly ?? false });
    terminal.print(`${flags.format === "json" ? JSON.stringify(bisection, null, 2) : describe(bisection, subject)}\n`);
    return ExitStatus.ok;
  });
