// `Call extends infer R ? [A, ...R] : never` only gives the call a name. With that undone, an accumulator can follow.

import type { SyntaxNode } from "../../../source/tree.js";
import { childOf, descendants, withoutParentheses } from "../../../source/tree.js";
import type { Call, Recursion } from "../../causes/recursion.js";
import { type RewriteAttempt, SourceEditor } from "./rewrite.js";

export function inlinedResults(recursion: Recursion, open: Call[]): RewriteAttempt[] {
  return open
    .filter(({ position }) => position === "condition")
    .map((call): RewriteAttempt => {
      const editor = new SourceEditor(recursion, call.from);
      const conditional = call.above.find(({ kind }) => kind !== "ParenthesizedType") as SyntaxNode;
      const [, pattern, branch] = conditional.children as [SyntaxNode, SyntaxNode, SyntaxNode];
      const inferred = conditional.kind === "ConditionalType" ? withoutParentheses(pattern) : undefined;
      const name =
        inferred?.kind === "InferType" &&
        editor.text(childOf(inferred.children[0] as SyntaxNode, "name") as SyntaxNode);
      const uses = name
        ? [...descendants(branch)].filter(([node]) => node.kind === "TypeReference" && editor.text(node) === name)
        : [];
      if (uses.length !== 1) return { call, reason: "what comes next depends on its result" };
      const text = editor.splice(
        branch,
        uses.map(([node]) => [node, editor.text(call.node)]),
      );
      return {
        title: "an accumulator",
        file: call.from.file,
        edits: [{ ...conditional, text }],
        changed: [call.from],
        prepares: call.from.name,
      };
    });
}
