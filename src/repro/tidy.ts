// Changes to a file's layout alone.

import type { SyntaxNode } from "../source/tree.js";
import { childrenOf } from "../source/tree.js";
import { applyEdits } from "../support/text.js";
import { tokensOf } from "../support/tokens.js";
import { MARK } from "./unused.js";

/** A longer line has to be scrolled in a bug report. */
const WIDTH = 120;

export function withoutComments(text: string): string {
  const tokens = tokensOf(text);
  const gaps = tokens.map(({ start }, at) => {
    const gap = text.slice(tokens[at - 1]?.end ?? 0, start);
    const indent = /\n[ \t]*(?=[^\n]*$)/.exec(gap)?.[0];
    return gap.includes(MARK) ? `\n${MARK}` : at === 0 ? "" : (indent ?? (gap === "" ? "" : " "));
  });
  return `${tokens.map((token, at) => gaps[at] + token.text).join("")}\n`;
}

/** A statement that fits goes on one line. */
export function compacted(root: SyntaxNode, text: string): string {
  const edits = childrenOf(root, "statements").flatMap(({ start, end }) => {
    const joined = text
      .slice(start, end)
      .replace(/\s+/g, " ")
      .replace(/ (?=[.>,;)])|(?<=[(<]) /g, "")
      .replace(/\{ \}/g, "{}");
    return joined.length <= WIDTH ? { start, end, text: joined } : [];
  });
  return applyEdits(text, edits);
}
