// Finds the sentences that matter among all that a package manager printed.

import { stripVTControlCharacters } from "node:util";
import { unique } from "../../support/collections.js";
import { linesOf, singleLine, truncate } from "../../support/text.js";
import type { PackageManager } from "./package-manager.js";

/** Enough for a package's name, its address and a status. */
const LONGEST_COMPLAINT = 300;

/** The first pattern that matches wins. Its groups are the complaint. */
const PATTERNS: Record<PackageManager["kind"], RegExp[]> = {
  npm: [
    /^npm (?:error|ERR!) (Could not resolve dependency):\r?\nnpm (?:error|ERR!) (.*)/m,
    /^npm (?:error|ERR!) (?!code|syscall|errno|A complete log)(?:notarget )?(\S.*)/m,
  ],
  pnpm: [
    /"code": ?"ERR_PNPM_\w+",\s*"message": ?"(.*)"/,
    /(ERR_PNPM_\w+)[\s\S]*?╰─▶ (.*(?:\r?\n {3,}\S.*)*)/,
    /(ERR_PNPM_\w+)[\s\]×]*(.*)/,
    /^\W*(?:ERROR|Error:)\W+(.*)/m,
  ],
  yarn1: [/^error (.*)/m, /^\{"type":"error","data":"(.*)"\}$/m],
  yarn2: [
    /^(?:Usage|Internal|Type) Error: (.*)/m,
    /^\{"type":"error".*"data":"(.*)"\}$/m,
    /YN00(?!00|02|04|07|13|60|85|86|87|88)\d\d: (?:│ )?(.*)/,
  ],
  bun: [/^error: (.*)/m],
};

/** An address may hold a login. */
const withoutLogins = (text: string): string => text.replace(/(?<=:\/\/)[^/\s]+@/g, "");

function tidy(text: string): string {
  const line = singleLine(withoutLogins(text)).replace(/\s+/g, " ").trim();
  return truncate(line.replace(/\.$/, ""), LONGEST_COMPLAINT);
}

export function complaintOf(kind: PackageManager["kind"], output: string): string | undefined {
  const matches = PATTERNS[kind].map((pattern) => pattern.exec(output)?.slice(1).filter(Boolean).join(": "));
  const complaint = matches.find(Boolean) ?? linesOf(output).find((line) => line.trim() !== "");
  return complaint && tidy(complaint);
}

const PEER_WARNING = /(?:unmet|missing|incorrect) peer|YN0060|YN0002/;
/** From pnpm 11 on, the details need another command. */
const PEER_SUMMARY = /pnpm peers check/;

/** What pnpm or Yarn said of peer dependencies that a package has or is. npm does not warn: it refuses. */
export function peerWarningsIn(output: string, name: string): string[] {
  const warnings: string[] = [];
  // pnpm draws a tree, with each warning under its package.
  let parent = "";
  for (const line of linesOf(stripVTControlCharacters(output))) {
    parent = /─┬ (.*)/.exec(line)?.[1] ?? parent;
    const text = line.replace(/^\W*(?:warning|WARN|YN\d+:)?[^\w@"]*/, "").replace(/ \(p[\da-f]{5,6}\)/, "");
    const warning = parent ? `${parent}: ${text}` : text;
    const names = warning.split(/[\s",:>]+/).map((word) => word.replace(/(?<=.)@.*/, ""));
    if (PEER_SUMMARY.test(line) || (PEER_WARNING.test(line) && names.includes(name))) warnings.push(tidy(warning));
  }
  return unique(warnings);
}
