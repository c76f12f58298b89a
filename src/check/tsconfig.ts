// A tsconfig, as it was read.

import type { ConfigReading, ProgramInput } from "../model/program.js";
import type { Ask } from "./protocol.js";

/** Puts the requests to a compiler in terms of generated files, and its answers in terms of the user's components. */
export interface Translation {
  around(ask: Ask): Ask;
}

export interface Translator {
  translationOf(program: ProgramInput): Translation;
}

export interface Tsconfig extends Omit<ConfigReading, "errors"> {
  file: string;
  /** What was left out of it, in words. */
  omissions: string[];
  /** For a whole project that has components, which are then among its files. */
  components?: Translator;
  /** Files in other languages that cannot be checked. Each reason completes "as …". */
  unchecked?: { file: string; reason: string }[];
}

export function emptyConfig(file: string): Tsconfig {
  return { file, compilerOptions: {}, files: [], references: [], configFiles: [], omissions: [] };
}

/** An option that is unknown, or has a value that is. */
export const BAD_OPTION: number[] = [5023, 5024, 5025, 6046, 6064, 6230, 6266];
