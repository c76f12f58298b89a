import type { Option } from "commander";
import type { Terminal } from "./terminal.js";

/** Returns the exit status. */
export type Handler<Flags> = (args: string[], flags: Flags, terminal: Terminal) => Promise<number>;

/** What each file in `commands/` exports. */
export interface CommandModule {
  options: Option[];
  handler: Handler<unknown>;
}

/** By their headings in `--help`. Each name is that of a file in `commands/`. */
export const COMMANDS: Record<string, Record<string, [args: string, summary: string]>> = {
  "Questions:": {
    audit: ["[paths...]", "which lines of my project are near a limit, or slow?"],
    compare: ["[paths...]", "what does this branch, a new compiler or a new release do to my project?"],
    explain: ["[target...]", "why is this FILE:LINE or type failing or slow, and what do I write instead?"],
    try: ["<target...>", "how much more will this FILE:LINE take? How deep does this type go?"],
    scan: ["[modules...]", "which of this library's types gives out first?"],
  },
  "Gates for CI, besides audit --fail-at:": {
    baseline: ["[paths...]", "record the limits of chosen types, for check to compare with"],
    check: ["[paths...]", "fail if one has become shallower or more expensive"],
  },
  "Other commands:": {
    bisect: ["[target...]", "find the release where a FILE:LINE breaks or slows, or a limit changes"],
    repro: ["[target...]", "write a folder for a bug report, where plain tsc gives the same verdict"],
    run: ["[paths...]", "measure patterns: the project's, else the built-in catalogue (the default command)"],
    list: ["[paths...]", "show the patterns and their variants"],
    init: ["[name]", "write a starter pattern"],
    report: ["<json...>", "merge saved reports, audits or comparisons and print them in any format"],
    compilers: ["[action]", "list the cache of fetched compilers, or clear it"],
  },
};
