import type { Option } from "commander";
import type { Terminal } from "./terminal.js";

/** Returns the exit status. */
export type Handler<Flags> = (args: string[], flags: Flags, terminal: Terminal) => Promise<number>;

/** What each file in `commands/` exports. */
export interface CommandModule {
  options: Option[];
  handler: Handler<unknown>;
}

/** Each name is that of a file in `commands/`. */
export const COMMANDS: Record<string, [args: string, summary: string]> = {
  run: ["[paths...]", "measure patterns: the project's, else the built-in catalogue (the default command)"],
  try: ["<target...>", "say how much more a FILE:LINE will take, or how deep type expressions go"],
  scan: ["[modules...]", "find a library's recursive types, and rank how deep each goes"],
  audit: ["[paths...]", "rank a project's lines by how near they are to the checker's limits"],
  list: ["[paths...]", "show the patterns and their variants"],
  init: ["[name]", "write a starter pattern"],
  explain: ["[target...]", "say why a type, a FILE:LINE or a variant stops, and what to write instead"],
  repro: ["[target...]", "write a folder where plain tsc gives the same verdict"],
  baseline: ["[paths...]", "record the limits, for check to compare with"],
  check: ["[paths...]", "fail if a variant has become shallower or more expensive"],
  bisect: ["[target...]", "find the release where a limit changes, or a FILE:LINE breaks"],
  report: ["<json...>", "merge saved reports and print them in any format"],
  compilers: ["[action]", "list the cache of fetched compilers, or clear it"],
};
