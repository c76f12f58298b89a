// What is to be checked, as plain data. A fix is a state with an edit, and an upgrade is a state with another compiler.

import type { Compiler } from "../model/compiler.js";
import type { Span } from "../model/program.js";
import type { WorkLimit } from "../model/readings.js";

/** The texts of some files, by absolute path. They exist only in memory. */
export type FileTexts = Record<string, string>;

/** Which part of a project is checked. */
export type Scope =
  /** These files and no others, in this order. A syntax error in any other file goes unseen. */
  | { kind: "files"; files: string[] }
  /** One statement and nothing else. Only a copy with gauges can do this, or stop at a limit or after some work. */
  | { kind: "statement"; file: string; span: Span; stopAfter?: WorkLimit }
  /** The project in its usual order, as far as the end of this file. */
  | { kind: "until"; file: string }
  /** The project in its usual order, without the files that are not listed. */
  | { kind: "among"; files: string[] }
  /** No file at all, only what the compiler has against the options. */
  | { kind: "options" }
  /** No file at all, only what `tsc -b` has against the references. It needs the method `tsc`. */
  | { kind: "references" }
  /** No types, only the files that `tsc` would write. It needs the method `tsc`. */
  | { kind: "output" };

/**
 * How a check is done. The native `tsc` shares files among several checkers, and its API has one, so their errors and
 * counts can differ.
 *
 * - `api`: one checker takes the files in order. Options that the compiler refuses are replaced by the nearest.
 * - `like-tsc`: the errors that `tsc` gives once such options are replaced. It needs a whole project that is on disk.
 * - `tsc`: plain `tsc -p` on the real tsconfig, with nothing replaced. It needs the same. With components, it is
 *   `vue-tsc` or `svelte-check`.
 * - `statements`: what every statement costs. A native compiler does this without looking for errors, and its sum is
 *   only near to that of `tsc`.
 */
export type Method = "api" | "like-tsc" | "tsc" | "statements";

/** Asks for a copy of the compiler whose counters can be read. For a native compiler, a copy of 6.0 stands in. */
interface GaugeSettings {
  /** Every line at this share of a limit or more gets a reading. Without it, none does. */
  lowestShare?: number;
  /** The share at which a gate fails. Every line that may reach it is read, however long that takes. */
  failAt?: number;
}

export interface ProjectState {
  tsconfig: string;
  compiler: Compiler;
  /** For a project that has no tsconfig on disk: its options. It needs `rootFiles` too. */
  inMemory?: { compilerOptions: Record<string, unknown> };
  /** The program starts from only these, in place of all that the tsconfig lists. */
  rootFiles?: string[];
  /** Files that are edited or added. */
  files?: FileTexts;
  /** Laid over the tsconfig's own. `undefined` takes an option away. */
  options?: Record<string, unknown>;
  /** For the folder of an installed package, the folder of the release that takes its place. */
  packages?: Record<string, string>;
  /** Without one, the whole project is checked. */
  scope?: Scope;
  /** The default is `api`. */
  method?: Method;
  gauges?: GaugeSettings;
  /** Count the instantiations even where that takes a second run, as it does on a native compiler. */
  counts?: true;
  /** With the method `tsc` on a native compiler: make only the run that counts, and take the errors from that. */
  hasOneChecker?: true;
  /**
   * With the method `tsc`: write the output, to its own places or to a scratch folder. The project must be a copy, as a
   * file outside `rootDir` has its output written beside it. Without this, the run has `--noEmit`.
   */
  output?: "in-place" | "aside";
}

/** Whether only a few files are checked, as in an experiment. Those checks are many, and share a warm process. */
export function isPartial({ scope }: Pick<ProjectState, "scope">): boolean {
  return scope?.kind === "files" || scope?.kind === "statement";
}
