import { createRequire } from "node:module";
import { Command } from "commander";
import { COMMANDS, type CommandModule } from "./command.js";
import type { Terminal } from "./terminal.js";

const EXAMPLES = `
Examples:
  recurse-bench try 'Reverse<Input.Tuple>' --from ./src/types.ts
  recurse-bench scan type-fest
  recurse-bench audit --against 5.9
  recurse-bench explain src/app.ts:5 --patch fix.patch`;

export async function createProgram(
  argv: string[],
  terminal: Terminal,
  onStatus: (status: number) => void,
): Promise<Command> {
  const { version, description } = createRequire(import.meta.url)("../../package.json");
  const program = new Command("recurse-bench").description(description).version(version).exitOverride();
  for (const [name, [args, summary]] of Object.entries(COMMANDS)) {
    const isDefault = name === "run";
    const command = program.command(`${name} ${args}`, { isDefault }).description(summary);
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
  return program;
}
