import { MAX_DEPTH, MAX_JOBS, MAX_MEMORY_MB, MAX_TIMEOUT_SECONDS, MIN_MEMORY_MB } from "../support/defaults.js";
import { UserError } from "../support/errors.js";
import { formatNumber } from "../support/text.js";

export interface Progress {
  /** Results that are complete, out of `total`. */
  done: number;
  total: number;
  /** The probe that is starting. */
  pattern: string;
  variant: string;
  compiler: string;
  depth: number;
}

/** The options of `recurse-bench run`, under the same names. */
export interface MeasureOptions {
  /** Pattern files and folders. Default: those under `cwd`, else the built-in catalogue. */
  paths?: string[];
  cwd?: string;
  builtin?: boolean;
  filter?: string | string[];
  ts?: string | string[];
  maxDepth?: number;
  depths?: number[];
  /** Seconds for one probe. */
  timeout?: number;
  /** MB for one probe. */
  memory?: number;
  jobs?: number;
  /** A tsconfig, or `false` for none. Default: the nearest to each pattern file. */
  project?: string | false;
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}

const BOUNDS = {
  maxDepth: { least: 1, most: MAX_DEPTH, whole: true },
  depths: { least: 1, most: MAX_DEPTH, whole: true },
  timeout: { least: 0.001, most: MAX_TIMEOUT_SECONDS, whole: false },
  memory: { least: MIN_MEMORY_MB, most: MAX_MEMORY_MB, whole: true },
  jobs: { least: 1, most: MAX_JOBS, whole: true },
};

export type BoundedOption = keyof typeof BOUNDS;

/** What the value must be, if it is not that. */
export function unmetBound(option: BoundedOption, value: unknown): string | undefined {
  const { least, most, whole } = BOUNDS[option];
  const fits = typeof value === "number" && value >= least && value <= most && (!whole || Number.isInteger(value));
  return fits ? undefined : `a ${whole ? "whole " : ""}number from ${least} to ${formatNumber(most)}`;
}

export function checkBounds(options: MeasureOptions): void {
  for (const option of Object.keys(BOUNDS) as BoundedOption[]) {
    for (const value of [options[option] ?? []].flat()) {
      const expected = unmetBound(option, value);
      if (expected) throw new UserError(`"${option}" takes ${expected}, not ${value}.`);
    }
  }
  if (options.depths?.length === 0) throw new UserError('"depths" is empty.');
}

export function listOf(value: string | string[] | undefined): string[] {
  return [value ?? []].flat();
}
