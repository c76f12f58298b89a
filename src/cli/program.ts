import { createRequire } from "node:module";
import { Command } from "commander";
import { COMMANDS, type CommandModule } from "./command.js";
import type { Terminal } from "./terminal.js";

const EXAMPLES = `
Examples:
  recurse-bench audit
  recurse-bench compare --base main
  recurse-bench compare --ts 7.1
  recurse-bench explain src/app.ts:5 --patch fix.patch
  recurse-bench try src/app.ts:5 --ts 5.9 --ts 7.1
  recurse-bench scan type-fest
  recurse-bench audit --fail-at 90`;

export async function createProgram(
  argv: string[],
  terminal: Terminal,
  onStatus: (status: number) => void,
): Promise<Command> {
  const { version, description } = createRequire(import.meta.url)("../../package.json");
  const program = new Command("recurse-bench").description(description).version(version).exitOverride();
  const commands = Object.entries(COMMANDS).flatMap(([heading, group]) =>
    Object.entries(group).map(([name, [args, summary]]) => ({ heading, name, args, summary })),
  );
  for (const { heading, name, args, summary } of commands) {
    const isDefault = name === "run";
    const command = program.command(`${name} ${args}`, { isDefault }).description(summary).helpGroup(heading);
    // Loading only the commands that could be meant keeps --help quick.
    if (!isDefault && !argv.includes(name)) continue;
    const { options, handler }: CommandModule = await import(`./commands/${name}.js`);
    for (const option of options) command.addOption(option);
    command.action(async () => onStatus(await handler(command.args, command.opts(), terminal)));
    if (!isDefault) continue;
    program.addHelpText("after", () => {
      const listed = command.helpInformation().split("Options:")[1];
      return `\nOptions of run:${listed}${EXAMPLES}`;
    });
  }
  return program.commandsGroup(commands.at(-1)?.heading ?? "").helpCommand(true);
}
