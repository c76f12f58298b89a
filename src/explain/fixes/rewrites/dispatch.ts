// `{ 0: A; 1: B }[Key]` was how a type recursed before 4.1. As a conditional type, its calls are tail calls.

import type { SyntaxNode } from "../../../source/tree.js";
import { childOf, isLoose } from "../../../source/tree.js";
import type { Edit } from "../../../support/text.js";
import type { Call, Recursion } from "../../causes/recursion.js";
import { type RewriteAttempt, SourceEditor } from "./rewrite.js";

export function conditionalsForDispatch(recursion: Recursion, open: Call[]): RewriteAttempt[] {
  return open
    .filter(({ position }) => position === "indexed object")
    .map((call): RewriteAttempt => {
      const at = call.above.findIndex(({ role }) => role === "objectType");
      const [object, access] = [call.above[at], call.above[at + 1]] as [SyntaxNode, SyntaxNode];
      if (object.kind !== "TypeLiteral" || object.children.some(({ kind }) => kind !== "PropertySignature")) {
        return { call, reason: "it is made once for each key, and only one call could be a tail call" };
      }
      const editor = new SourceEditor(recursion, call.from);
      const [index, key] = [childOf(access, "indexType") as SyntaxNode, editor.fresh("Case")];
      const isBranch = ["type", "trueType", "falseType"].includes(access.role ?? "");
      const tested = isLoose(index) ? `(${editor.text(index)})` : editor.text(index);
      const branches = object.children.flatMap((member): Edit[] => {
        const [name, type] = [childOf(member, "name"), childOf(member, "type")] as [SyntaxNode, SyntaxNode];
        const literal = name.kind === "Identifier" ? JSON.stringify(editor.text(name)) : editor.text(name);
        return [
          { start: member.start, end: type.start, text: `${key} extends ${literal} ? ` },
          { start: type.end, end: member.end, text: " :" },
        ];
      });
      const edits = [
        { start: object.start, end: object.start + 1, text: `${isBranch ? "" : "("}${tested} extends infer ${key} ?` },
        ...branches,
        { start: object.end - 1, end: access.end, text: `never : never${isBranch ? "" : ")"}` },
      ];
      return {
        title: "a conditional type in place of the indexed object",
        file: call.from.file,
        edits,
        changed: [call.from],
      };
    });
}
