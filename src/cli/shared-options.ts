import { InvalidArgumentError, Option } from "commander";
import { FORMATS } from "../formats/formats.js";
import { type BoundedOption, type MeasureOptions, unmetBound } from "../model/options.js";
import type { Shard } from "../model/report.js";
import { range } from "../support/collections.js";
import * as limits from "../support/defaults.js";

export interface FilterFlags {
  filter?: string[];
  builtin?: boolean;
}

export type ProbeFlags = Pick<MeasureOptions, "maxDepth" | "timeout" | "memory" | "jobs" | "project">;

export interface MeasuringFlags extends FilterFlags, ProbeFlags {
  ts?: string[];
}

export interface SearchFlags {
  depths?: number[];
  watch?: boolean;
}

export interface OutputFlags {
  format?: string;
  output?: string[];
}

const toNumber = (text: string): number => (/^\s*(?:\d+\.?\d*|\.\d+)\s*$/.test(text) ? Number(text) : Number.NaN);

export function bounded(option: BoundedOption): (text: string) => number {
  return (text) => {
    const expected = unmetBound(option, toNumber(text));
    if (expected) throw new InvalidArgumentError(`It takes ${expected}.`);
    return toNumber(text);
  };
}

function parseDepths(text: string): number[] {
  const depths = new Set<number>();
  for (const part of text.split(",")) {
    const [first = 0, last = first, ...extra] = part.split("..").map(bounded("depths"));
    if (last < first || extra.length > 0) throw new InvalidArgumentError("Write depths as 1,10,50 or 1..60.");
    for (const depth of range(first, last)) depths.add(depth);
  }
  return [...depths].sort((a, b) => a - b);
}

function parseShard(text: string): Shard {
  const [index = 0, total = 0] = /^(\d{1,4})\/(\d{1,4})$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index < 1 || index > total) throw new InvalidArgumentError("Write it as I/N, with I from 1 to N.");
  return { index, total };
}

export function parsePercent(text: string): number {
  const percent = toNumber(text.replace(/%$/, ""));
  if (Number.isNaN(percent)) throw new InvalidArgumentError("It takes a percentage, such as 10 or 2.5%.");
  return percent;
}

export function repeatable(flags: string, description: string): Option {
  return new Option(flags, `${description} (repeatable)`).argParser((value, earlier: string[] = []) => [
    ...earlier,
    value,
  ]);
}

export const filterOption = (
  description = "only variants whose pattern/variant has this substring or matches this glob",
): Option => repeatable("--filter <text>", description);

export const filterOptions = (): Option[] => [
  filterOption(),
  new Option("--builtin", "use the built-in catalogue even where the project has patterns"),
];

export const compilerOption = (): Option =>
  repeatable(
    "--ts <spec>",
    "the compiler, such as 5.9, latest or a folder; default: the project's, else the bundled one",
  );

export const probeOptions = (
  defaults = { maxDepth: limits.DEFAULT_MAX_DEPTH, timeout: limits.DEFAULT_TIMEOUT_SECONDS },
): Option[] => [
  new Option("--max-depth <n>", `the ceiling: the deepest depth to try (default: ${defaults.maxDepth})`).argParser(
    bounded("maxDepth"),
  ),
  new Option("--timeout <seconds>", `for the check of one depth (default: ${defaults.timeout})`).argParser(
    bounded("timeout"),
  ),
  new Option("--memory <mb>", `for one compiler (default: ${limits.DEFAULT_MEMORY_MB})`).argParser(bounded("memory")),
  new Option("--jobs <n>", "compilers at a time (default: the cores, up to 4)").argParser(bounded("jobs")),
  new Option("--project <file>", "the tsconfig (default: the nearest to the file measured)"),
  new Option("--no-project", "use no tsconfig"),
];

export const formatOption = (formats: string[] = Object.keys(FORMATS)): Option =>
  new Option("--format <format>", "what to print").choices(formats);

export const outputOptions = (formats?: string[]): Option[] => [
  formatOption(formats),
  repeatable("--output <file>", "also write a file, in the format of its extension"),
];

export const searchOptions = (): Option[] => [
  new Option("--depths <list>", "try exactly these depths, such as 1,10,50 or 1..60").argParser(parseDepths),
  new Option("--watch", "measure again whenever a file changes"),
];

export const shardOption = (of = "the variants"): Option =>
  new Option("--shard <i/n>", `one slice of ${of}, for a CI matrix`).argParser(parseShard);

export const baselineOption = (): Option =>
  new Option("--baseline <file>", `the baseline (default: ${limits.DEFAULT_BASELINE_FILE})`);

const fromOption = (): Option => repeatable("--from <module>", "a file or package that exports the names in the type");

export const expressionOptions = (): Option[] => [
  fromOption(),
  new Option("--equals <type>", "what the result must be identical to"),
];
