import type { ConfigReading, ProgramInput } from "../../../model/program.js";
import type { OpenProgram } from "../../../source/open-program.js";
import { truncate } from "../../../support/text.js";

export interface Backend {
  /** Parsed files are kept from one program to the next. The one before is no longer usable. */
  open(program: ProgramInput): OpenProgram;
  readConfig(file: string): ConfigReading | null;
}

/** How many variants keep their programs, so that going back to one parses and resolves nothing. */
const KEPT_PROGRAMS = 8;

/** A message can hold a type of megabytes, and its start says what is wrong. */
const MESSAGE_LENGTH = 400;
/** This message lists the values that an option takes, and is read to the end. */
const LISTS_VALUES = 6046;

export function shortMessage(code: number, message: string): string {
  return code === LISTS_VALUES ? message : truncate(message, MESSAGE_LENGTH);
}

/** Complaints about which files a project lists or where its output goes. A probe is in no list, and emits nothing. */
export const LAYOUT_CODES: number[] = [5011, 5055, 6059, 6305, 6307];

/** The same for probes that differ only in their text. */
export function programKey({ virtualFiles, ...rest }: ProgramInput): string {
  return JSON.stringify([rest, Object.keys(virtualFiles)]);
}

/** Adds an entry as the newest, and gives back the oldest if there are too many. */
export function keepRecent<Value>(kept: Map<string, Value>, key: string, value: Value): Value | undefined {
  kept.delete(key);
  kept.set(key, value);
  if (kept.size <= KEPT_PROGRAMS) return undefined;
  const [oldestKey, oldest] = kept.entries().next().value as [string, Value];
  kept.delete(oldestKey);
  return oldest;
}
