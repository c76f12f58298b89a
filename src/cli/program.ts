import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { Command } from "commander";
import { displayPath } from "../support/paths.js";
import type { CommandModule } from "./command.js";
import { COMMANDS, type CommandEntry } from "./command-list.js";
import type { Terminal } from "./terminal.js";

/** One for each heading of the help. Double quotes work in every shell. */
const FIRST_EXAMPLES: CommandEntry["examples"] = [
  ["The limit of one type", 'try "CamelCase<Input.Words>" --from type-fest'],
  ["A naive type and its accumulator", 'try "Split<Input.Path>" "SplitOnto<Input.Path>" --from src/types.ts'],
  ["What this branch has done to the type check", "compare --base main"],
  ["Why a line fails", "explain src/app.ts:7"],
];

function examplesText(examples: CommandEntry["examples"]): string {
  const lines = examples.flatMap(([purpose, args]) => [`  # ${purpose}`, `  npx recurse-bench ${args}`]);
  return ["Examples:", ...lines].join("\n");
}

function manualText(page: string): string {
  return `Manual: ${displayPath(fileURLToPath(new URL(`../../${page}`, import.meta.url)))}`;
}

function helpSections(...sections: (string | undefined)[]): string {
  return `\n${sections.filter(Boolean).join("\n\n")}`;
}

export async function createProgram(
  argv: string[],
  terminal: Terminal,
  onStatus: (status: number) => void,
): Promise<Command> {
  const { version, description } = createRequire(import.meta.url)("../../package.json");
  const program = new Command("recurse-bench")
    .description(`${description}.`)
    .version(version)
    .exitOverride()
    // Its errors quote the arguments.
    .configureOutput({ writeErr: (text) => terminal.printAside(text) })
    .addHelpText("after", () =>
      helpSections(
        examplesText(FIRST_EXAMPLES),
        "For a command's options and more examples: npx recurse-bench COMMAND --help",
        manualText("README.md"),
      ),
    );
  for (const entry of COMMANDS) {
    const isDefault = entry.name === "run";
    const command = program
      .command(`${entry.name} ${entry.args}`, { isDefault })
      .summary(entry.summary)
      .description(entry.description)
      .helpGroup(entry.group);
    // Loading only the commands that could be meant keeps --help quick.
    if (!isDefault && !argv.includes(entry.name)) continue;
    const { options, handler, moreHelp }: CommandModule = await import(`./commands/${entry.name}.js`);
    for (const option of options) command.addOption(option);
    command.addHelpText("after", () =>
      helpSections(moreHelp, examplesText(entry.examples), manualText(`docs/${entry.page}`)),
    );
    command.action(async () => onStatus(await handler(command.args, command.opts(), terminal)));
  }
  // Only the commands that were loaded would show "[options]".
  program.configureHelp({
    subcommandTerm: (command) => {
      const entry = COMMANDS.find(({ name }) => name === command.name());
      return `${command.name()} ${entry?.args ?? "[command]"}`;
    },
  });
  return program.commandsGroup(COMMANDS.at(-1)?.group ?? "").helpCommand(true);
}
