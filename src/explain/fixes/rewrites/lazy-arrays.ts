// A mapped type evaluates an array's element at once. Written as `Element[]`, it waits until it is read.

import type { Declaration, SyntaxNode } from "../../../source/tree.js";
import { childOf, childrenOf, descendants, isLoose } from "../../../source/tree.js";
import type { Call, Recursion } from "../../causes/recursion.js";
import { type Rewrite, type RewriteAttempt, SourceEditor } from "./rewrite.js";

/** What to put the branch for arrays in front of. */
interface Site {
  declaration: Declaration;
  node: SyntaxNode;
  above: SyntaxNode[];
  /** For a site in another alias, what it gives for each parameter of the mapped type's. */
  given: Map<string, string>;
}

/** `Simplify<…>` around a lazy array would map over it, and so evaluate it after all. */
function outsideWrappers(site: Site): Site {
  const [parent, ...above] = site.above;
  return parent && site.node.role === "typeArguments" ? outsideWrappers({ ...site, node: parent, above }) : site;
}

function arrayBranch(editor: SourceEditor, mapped: SyntaxNode, source: string, given: Map<string, string>): string {
  const template = childOf(mapped, "type") as SyntaxNode;
  const key = editor.text(childOf(childOf(mapped, "typeParameter") as SyntaxNode, "name") as SyntaxNode);
  const replacements = [...descendants(template)].flatMap(([node]): [SyntaxNode, string][] => {
    const name = node.kind === "TypeReference" ? editor.text(node) : "";
    if (name === key)
      return [[node, node.role === "indexType" ? `number & keyof ${source}` : `(number & keyof ${source})`]];
    return given.has(name) ? [[node, given.get(name) as string]] : [];
  });
  const element = editor.splice(template, replacements);
  const [readonly, optional] = (["readonlyToken", "questionToken"] as const).map((role) => childOf(mapped, role)?.kind);
  const bare = isLoose(template) ? `(${element})` : element;
  const items =
    optional === "MinusToken" ? `Exclude<${element}, undefined>[]` : optional ? `(${bare} | undefined)[]` : `${bare}[]`;
  if (readonly) return readonly === "MinusToken" ? items : `readonly ${items}`;
  return `(${source} extends unknown[] ? ${items} : readonly ${items})`;
}

function rewriteAt(
  recursion: Recursion,
  { declaration, node, above, given }: Site,
  mapped: SyntaxNode,
  parameter: string,
): Rewrite {
  const editor = new SourceEditor(recursion, declaration);
  const source = given.get(parameter) ?? parameter;
  const test = editor.fresh("IsPlainArray");
  const choice = `${test}<${source}> extends true ? ${arrayBranch(editor, mapped, source, given)} : `;
  // A mapped type takes a union member by member, and so must the test.
  const isDistributed = above.some(
    (outer) => outer.kind === "ConditionalType" && editor.text(outer.children[0] as SyntaxNode) === source,
  );
  const isBranch = node.role === "trueType" || node.role === "falseType" || above.length === 1;
  const [opening, closing] = isDistributed ? [choice, ""] : [`${source} extends unknown ? ${choice}`, " : never"];
  const edits = [
    { start: node.start, end: node.start, text: (isBranch ? "" : "(") + opening },
    { start: node.end, end: node.end, text: closing + (isBranch ? "" : ")") },
    editor.append(`${test}<T> = T extends readonly (infer Item)[] ? (Item[] extends T ? true : false) : false`),
  ];
  return { title: "a lazy branch for arrays", file: declaration.file, edits, changed: [declaration] };
}

export function lazyArrays(recursion: Recursion, open: Call[]): RewriteAttempt[] {
  return open
    .filter(({ position }) => position === "mapped array")
    .flatMap((call): RewriteAttempt[] => {
      const { from } = call;
      const editor = new SourceEditor(recursion, from);
      const at = call.above.findLastIndex(({ kind }) => kind === "MappedType");
      const mapped = call.above[at] as SyntaxNode;
      const keys = childOf(childOf(mapped, "typeParameter") as SyntaxNode, "constraint") as SyntaxNode;
      const source =
        keys.kind === "TypeOperator" && keys.children[0]?.children.length === 1
          ? editor.text(keys.children[0])
          : undefined;
      if (!source) return [{ call, reason: "its mapped type is not over the keys of one type parameter" }];

      const own = outsideWrappers({
        declaration: from,
        node: mapped,
        above: call.above.slice(at + 1),
        given: new Map(),
      });
      // Where the mapped type is a whole alias, the branch is better placed in its caller, outside any wrapper there.
      const callers = open.filter(
        ({ to, from: caller }) => own.above.length === 1 && to === from && caller.file === from.file && caller !== from,
      );
      const sites = callers.map(({ from: declaration, node, above }) => {
        const args = childrenOf(node, "typeArguments").map(editor.text);
        const given = new Map(
          editor
            .parameters()
            .flatMap(({ name }, index): [string, string][] => (args[index] ? [[name, args[index]]] : [])),
        );
        return outsideWrappers({ declaration, node, above, given });
      });
      return [...sites, own].map((site) => rewriteAt(recursion, site, mapped, source));
    });
}
