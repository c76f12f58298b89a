// A mapped type evaluates an array's element at once. Written as `Element[]`, it waits until it is read.
import type { SyntaxNode } from "../../compilers/protocol.js";
import { childOf, descendants } from "../../compilers/syntax.js";
import type { Call, Recursion } from "../recursion.js";
import { isLoose, type Proposal, SourceEditor } from "./rewrite.js";

function arrayBranch(editor: SourceEditor, mapped: SyntaxNode, source: string, key: string): string {
  const template = childOf(mapped, "type") as SyntaxNode;
  const uses = [...descendants(template)].filter(
    ([node]) => node.kind === "TypeReference" && editor.text(node) === key,
  );
  const element = editor.splice(
    template,
    uses.map(([node, [parent]]) => [
      node,
      parent?.kind === "IndexedAccessType" && node.role === "indexType"
        ? `number & keyof ${source}`
        : `(number & keyof ${source})`,
    ]),
  );
  const [readonly, optional] = ["readonlyToken", "questionToken"].map((role) => childOf(mapped, role)?.kind);
  const bare = isLoose(template) ? `(${element})` : element;
  const items =
    optional === "MinusToken" ? `Exclude<${element}, undefined>[]` : optional ? `(${bare} | undefined)[]` : `${bare}[]`;
  if (readonly) return readonly === "MinusToken" ? items : `readonly ${items}`;
  return `(${source} extends unknown[] ? ${items} : readonly ${items})`;
}

export function lazyArrays(recursion: Recursion, open: Call[]): Proposal[] {
  return open
    .filter(({ position }) => position === "mapped array")
    .map((call): Proposal => {
      const editor = new SourceEditor(recursion, call.from);
      const at = call.above.findLastIndex(({ kind }) => kind === "MappedType");
      const mapped = call.above[at] as SyntaxNode;
      const parameter = childOf(mapped, "typeParameter") as SyntaxNode;
      const source = /^keyof\s+([\w$]+)$/.exec(editor.text(childOf(parameter, "constraint") as SyntaxNode))?.[1];
      if (!source) return { call, reason: "its mapped type is not over the keys of one type parameter" };

      const test = editor.fresh("IsPlainArray");
      const choice = `${test}<${source}> extends true ? ${arrayBranch(editor, mapped, source, editor.text(childOf(parameter, "name") as SyntaxNode))} : `;
      // A mapped type takes a union member by member, and so must the test.
      const isDistributed = call.above
        .slice(at)
        .some((node) => node.kind === "ConditionalType" && editor.text(node.children[0] as SyntaxNode) === source);
      const isBranch = ["trueType", "falseType"].includes(mapped.role ?? "") || call.above.length === at + 2;
      const [opening, closing] = isDistributed ? [choice, ""] : [`${source} extends unknown ? ${choice}`, " : never"];
      const edits = [
        { start: mapped.start, end: mapped.start, text: (isBranch ? "" : "(") + opening },
        { start: mapped.end, end: mapped.end, text: closing + (isBranch ? "" : ")") },
        editor.append(`${test}<T> = T extends readonly (infer Item)[] ? (Item[] extends T ? true : false) : false`),
      ];
      return { title: "a lazy branch for arrays", file: call.from.file, edits, changed: [call.from] };
    });
}
