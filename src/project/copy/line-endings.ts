// Git may write other line endings than the user has on disk. Every line would then differ, and every offset.

import { readFileSync, writeFileSync } from "node:fs";
import { isScript, linkStatOf } from "../../support/paths.js";

const withLineFeeds = (text: string): string => text.replaceAll("\r\n", "\n");

/** Gives a source file of a copy the line endings that it has in the working tree. */
export function matchLineEndings(inCopy: string, original: string): void {
  if (!isScript(inCopy) && !/\.(?:json|vue|svelte)$/.test(inCopy)) return;
  const [ours, theirs] = [linkStatOf(inCopy), linkStatOf(original)];
  if (!ours?.isFile() || !theirs?.isFile() || ours.size === theirs.size) return;
  const [text, model] = [readFileSync(inCopy, "latin1"), readFileSync(original, "latin1")];
  // In UTF-16, a line ending is not these bytes.
  if (text.includes("\0")) return;
  const plain = withLineFeeds(text);
  const isOtherKind = text.includes("\r\n") !== model.includes("\r\n");
  if (plain === withLineFeeds(model)) writeFileSync(inCopy, model, "latin1");
  else if (isOtherKind) writeFileSync(inCopy, plain === text ? plain.replaceAll("\n", "\r\n") : plain, "latin1");
}
