// Finds the sentence that says why a package manager failed, among all that it printed.

import { linesOf, singleLine, truncate } from "../../support/text.js";
import type { PackageManager } from "./package-manager.js";

/** Enough for a package's name, its address and a status. */
const LONGEST_COMPLAINT = 300;

/** The first pattern that matches any line wins. Its group is the complaint. */
const PATTERNS: Record<PackageManager["kind"], RegExp[]> = {
  npm: [
    /^npm (?:error|ERR!) (peer(?:Optional)? \S+@".*" from .*)/,
    /^npm (?:error|ERR!) (?!code|syscall|errno|A complete log)(?:notarget )?(\S.*)/,
  ],
  pnpm: [/(ERR_PNPM_\w+.*)/, /^\W*(?:ERROR|Error:)\W+(.*)/],
  yarn1: [/^error (.*)/, /^\{"type":"error","data":"(.*)"\}$/],
  yarn2: [/^(?:Usage|Internal|Type) Error: (.*)/, /YN00(?!00|02|04|07|13|60|85|86|87|88)\d\d: (?:│ )?(.*)/],
  bun: [/^error: (.*)/],
};

/** An address may hold a login. */
const withoutLogins = (text: string): string => text.replace(/(?<=:\/\/)[^/\s]+@/g, "");

export function complaintOf(kind: PackageManager["kind"], output: string): string | undefined {
  const lines = linesOf(output).filter((line) => line.trim() !== "");
  const matches = PATTERNS[kind].flatMap((pattern) => lines.flatMap((line) => pattern.exec(line)?.[1] ?? []));
  const complaint = matches[0] ?? lines[0];
  if (complaint === undefined) return undefined;
  const tidy = singleLine(withoutLogins(complaint)).replace(/\s+/g, " ").trim().replace(/\.$/, "");
  return truncate(tidy, LONGEST_COMPLAINT);
}
