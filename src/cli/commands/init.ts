import path from "node:path";
import type { Option } from "commander";
import { starterFiles } from "../../patterns/starter.js";
import { UserError } from "../../support/errors.js";
import { writeText } from "../../support/files.js";
import { statOf } from "../../support/paths.js";
import type { Handler } from "../command.js";
import { commandLine } from "../command-line.js";
import { ExitStatus } from "../exit-status.js";

export const options: Option[] = [];

export const handler: Handler<unknown> = async ([given = "example"], _flags, terminal) => {
  const name = path.basename(given).replace(/\.recurse\.ts$/, "");
  if (!/^[^.\s]/.test(name)) throw new UserError(`"${given}" cannot be a pattern's name.`);
  const files = Object.entries(starterFiles(name)).map(([file, text]) => ({
    file: path.join(path.dirname(given), file),
    text,
  }));
  const existing = files.find(({ file }) => statOf(file));
  if (existing) throw new UserError(`${existing.file} exists already. Give another name: recurse-bench init NAME.`);
  for (const { file, text } of files) writeText(path.resolve(file), text);
  const names = files.map(({ file }) => file);
  terminal.print(`Wrote ${names.join(" and ")}. Measure it with:\n  ${commandLine(...names.slice(0, 1))}\n`);
  return ExitStatus.ok;
};
