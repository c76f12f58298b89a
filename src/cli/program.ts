// Declares the commands. Each is loaded only when it runs, which keeps --help quick.
import { createRequire } from "node:module";
import { Command, Option } from "commander";
import * as options from "./shared-options.js";
import type { Terminal } from "./terminal.js";

/** Returns the exit status. */
export type Handler = (args: string[], flags: options.Flags, terminal: Terminal) => Promise<number>;

interface Definition {
  usage: string;
  summary: string;
  options: Option[];
  load(): Promise<{ handler: Handler }>;
}

function definitions(): Definition[] {
  const measuring = (): Option[] => [...options.filterOptions(), options.compilerOption(), ...options.probeOptions()];
  return [
    {
      usage: "run [paths...]",
      summary: "measure patterns: the project's, else the built-in catalogue (the default command)",
      options: [...measuring(), ...options.searchOptions(), options.shardOption(), ...options.outputOptions()],
      load: () => import("./commands/run.js"),
    },
    {
      usage: "try <type...>",
      summary: "measure type expressions, with no pattern file",
      options: [
        options.fromOption(),
        new Option("--equals <type>", "what each result must be identical to"),
        options.compilerOption(),
        ...options.probeOptions(),
        ...options.searchOptions(),
        ...options.outputOptions(),
      ],
      load: () => import("./commands/try.js"),
    },
    {
      usage: "list [paths...]",
      summary: "show the patterns and their variants",
      options: [...options.filterOptions(), options.formatOption(["table", "json"])],
      load: () => import("./commands/list.js"),
    },
    { usage: "init [name]", summary: "write a starter pattern", options: [], load: () => import("./commands/init.js") },
    {
      usage: "explain [paths...]",
      summary: "say why a variant stops, and what to write instead",
      options: [new Option("--out <file>", "save the rewrite as a module"), ...measuring()],
      load: () => import("./commands/explain.js"),
    },
    {
      usage: "repro [paths...]",
      summary: "write a folder where plain tsc gives the same verdict",
      options: [
        new Option("--out <dir>", "the folder to write").makeOptionMandatory(),
        options.depthOption(),
        ...measuring(),
      ],
      load: () => import("./commands/repro.js"),
    },
    {
      usage: "baseline [paths...]",
      summary: "record the limits, for check to compare with",
      options: [options.baselineOption(), ...measuring(), ...options.outputOptions()],
      load: () => import("./commands/baseline.js"),
    },
    {
      usage: "check [paths...]",
      summary: "fail if a variant has become shallower or dearer",
      options: [
        options.baselineOption(),
        new Option("--against <spec>", "compare with this compiler, measured now").conflicts("baseline"),
        options.toleranceOption(),
        ...measuring(),
        options.shardOption(),
        ...options.outputOptions(),
      ],
      load: () => import("./commands/check.js"),
    },
    {
      usage: "bisect [paths...]",
      summary: "find the release where a variant's limit changes",
      options: [
        new Option("--good <spec>", "a compiler with the limit that you expect").makeOptionMandatory(),
        new Option("--bad <spec>", "a compiler, older or newer, with another limit").makeOptionMandatory(),
        new Option("--nightly", "go on to the nightly build"),
        ...options.filterOptions(),
        ...options.probeOptions(),
        options.formatOption(["table", "json"]),
      ],
      load: () => import("./commands/bisect.js"),
    },
    {
      usage: "report <json...>",
      summary: "merge saved reports and print them in any format",
      options: options.outputOptions(),
      load: () => import("./commands/report.js"),
    },
    {
      usage: "compilers [action]",
      summary: "list the cache of fetched compilers, or clear it",
      options: [new Option("--clear", "remove them all"), options.formatOption(["table", "json"])],
      load: () => import("./commands/compilers.js"),
    },
  ];
}

const EXAMPLES = `
Examples:
  recurse-bench --ts 5.9 --ts latest
  recurse-bench try 'Reverse<Input.Tuple>' --from ./src/types.ts
  recurse-bench explain --builtin --filter reverse-tuple/naive`;

export function createProgram(terminal: Terminal, onStatus: (status: number) => void): Command {
  const { version, description } = createRequire(import.meta.url)("../../package.json");
  const program = new Command("recurse-bench").description(description).version(version).exitOverride();
  for (const { usage, summary, options: own, load } of definitions()) {
    const isDefault = usage.startsWith("run ");
    const command = program.command(usage, { isDefault }).description(summary);
    for (const option of own) command.addOption(option);
    command.action(async () => onStatus(await (await load()).handler(command.args, command.opts(), terminal)));
    if (!isDefault) continue;
    program.addHelpText("after", () => {
      const listed = command.helpInformation().split("Options:")[1];
      return `\nOptions of run:${listed}${EXAMPLES}`;
    });
  }
  return program;
}

export function commandNames(): string[] {
  return definitions().map(({ usage }) => usage.split(" ")[0] as string);
}
