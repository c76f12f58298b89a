import type { Option } from "commander";
import type { Terminal } from "./terminal.js";

/** Returns the exit status. */
export type Handler<Flags> = (args: string[], flags: Flags, terminal: Terminal) => Promise<number>;

/** What each file in `commands/` exports. */
export interface CommandModule {
  options: Option[];
  handler: Handler<unknown>;
  /** Text for the command's `--help`, between its options and its examples. */
  moreHelp?: string;
}
