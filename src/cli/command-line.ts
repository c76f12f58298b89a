import type { Place } from "../model/program.js";
import { displayPath } from "../support/paths.js";

/** One argument, as the platform's usual shell reads it back unchanged. */
export function quoteArgument(argument: string, platform: string = process.platform): string {
  if (/^[\w@+=:,./-]+$/.test(argument)) return argument;
  if (platform !== "win32") return `'${argument.replaceAll("'", "'\\''")}'`;
  // For cmd.exe a doubled quote keeps the rest quoted, and only outside quotes can a percent sign be escaped.
  const quoted = (text: string): string => `"${text.replace(/(\\*)("|$)/g, "$1$1$2$2")}"`;
  return argument.split("%").map(quoted).join("^%");
}

export function commandLine(...args: string[]): string {
  return ["npx", "recurse-bench", ...args].map((argument) => quoteArgument(argument)).join(" ");
}

export function flag(name: string, value: string | number | string[] | undefined): string[] {
  return [value ?? []]
    .flat()
    .flatMap((entry) => (String(entry).startsWith("-") ? `--${name}=${entry}` : [`--${name}`, String(entry)]));
}

/** A path that cannot be taken for an option. */
export function pathArgument(file: string): string {
  return file.replace(/^-/, "./-");
}

/** A command for a line, with the flags that choose its project and its compiler. */
export function lineCommand(
  command: string,
  { file, line }: Place,
  { project, ts }: { project?: string | false; ts?: string[] },
): string {
  return commandLine(
    command,
    pathArgument(`${displayPath(file)}:${line}`),
    ...flag("project", project || undefined),
    ...flag("ts", ts),
  );
}
