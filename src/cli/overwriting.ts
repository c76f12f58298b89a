// Tells a file that an earlier --output wrote, which may be replaced, from one that holds the user's work.

import { realpathSync } from "node:fs";
import path from "node:path";
import { isRecord } from "../support/collections.js";
import { UserError } from "../support/errors.js";
import { readText } from "../support/files.js";
import { isFile } from "../support/paths.js";

/** No compiler, framework or package manager takes its input from these. */
const REPORT_EXTENSIONS = [".txt", ".log", ".out", ".csv", ".xml", ".sarif"];

function isJsonReport(text: string): boolean {
  try {
    const json: unknown = JSON.parse(text);
    if (!isRecord(json)) return false;
    const isBaseline = "entries" in json;
    const isSarif = "runs" in json && "version" in json;
    return isSarif || ("formatVersion" in json && !isBaseline);
  } catch {
    return false;
  }
}

const isHtmlReport = (text: string): boolean => text.includes("<title>recurse-bench");

/** A report opens with a small heading, a table or a table's caption. A page opens with its title, or with code. */
const isMarkdownReport = (text: string): boolean => /^(?:### |\| |\*\*.*\*\*\r?\n\r?\n\| )/.test(text);

export function isReplaceable(name: string, text: string): boolean {
  if (text.trim() === "") return true;
  const extension = path.extname(name).toLowerCase();
  if (REPORT_EXTENSIONS.includes(extension)) return true;
  const isSettingsFile = path.basename(name).startsWith(".");
  if (extension === "" && !isSettingsFile) return true;
  if (extension === ".html" || extension === ".htm") return isHtmlReport(text);
  return isJsonReport(text) || isMarkdownReport(text);
}

/** `inputs` are files that the command itself reads, which are kept though they are reports. */
export function requireReplaceable(file: string, flag: string, inputs: string[] = []): void {
  if (!isFile(file)) return;
  // A write goes through a link.
  const target = realpathSync(file);
  if (inputs.filter(isFile).some((input) => realpathSync(input) === target))
    throw new UserError(`${flag} ${file}: this command reads that file, so it is left as it is. Choose another name.`);
  if (!isReplaceable(target, readText(file)))
    throw new UserError(
      `${flag} ${file}: the file exists and is not a report of recurse-bench, so it is left as it is. Choose another name, or delete it first.`,
    );
}
