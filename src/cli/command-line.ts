import type { Place } from "../model/program.js";
import { displayPath } from "../support/paths.js";
import { shellLine } from "../support/shell.js";

export function commandLine(...args: string[]): string {
  return shellLine("npx", "recurse-bench", ...args);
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
  ...more: string[]
): string {
  return commandLine(
    command,
    pathArgument(`${displayPath(file)}:${line}`),
    ...flag("project", project || undefined),
    ...flag("ts", ts),
    ...more,
  );
}
