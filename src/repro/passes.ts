// The kinds of edit that make a file smaller. Each only proposes: the driver keeps those that keep the verdict.

import type { List } from "../experiments/lists.js";
import { editsWithout, listsAt } from "../experiments/lists.js";
import type { Span } from "../model/program.js";
import type { Kind, Role, SyntaxNode } from "../source/tree.js";
import { childOf, childrenOf, contains, descendants, isKind, isLoose } from "../source/tree.js";
import { groupBy } from "../support/collections.js";
import type { Edit } from "../support/text.js";

/** Items of a list, whose edits depend on which others go with them, or edits of its own. */
export type Cut = { list: List; item: SyntaxNode } | { edits: Edit[] };

export type Pass = (root: SyntaxNode, text: string) => Cut[];

const replaced = ({ start, end }: Span, text: string): Cut => ({ edits: [{ start, end, text }] });
const itemsOf = (list: List): Cut[] => list.items.map((item) => ({ list, item }));
const read = (text: string, { start, end }: Span): string => text.slice(start, end);
const enclosed = (text: string, node: SyntaxNode): string =>
  isLoose(node) ? `(${read(text, node)})` : read(text, node);

function eachNode(propose: (node: SyntaxNode, parent: SyntaxNode | undefined, text: string) => Cut[]): Pass {
  return (root, text) => [...descendants(root)].flatMap(([node, [parent]]) => propose(node, parent, text));
}

const statements = eachNode((node) => itemsOf({ kind: "statements", node, items: childrenOf(node, "statements") }));

const members = eachNode((node, parent, text) => [
  ...listsAt(node, parent, text).flatMap(itemsOf),
  ...childrenOf(node, "heritageClauses").map((clause) => replaced(clause, "")),
]);

const argumentsAndParameters = eachNode((node) =>
  (["arguments", "parameters"] as const).flatMap((role) =>
    itemsOf({ kind: "arguments", node, items: childrenOf(node, role), separator: "," }),
  ),
);

const TYPE_ROLES = [
  "type",
  "typeArguments",
  "constraint",
  "defaultType",
  "trueType",
  "falseType",
  "extendsType",
  "elementType",
];

const typesToAny = eachNode((node, _, text) =>
  TYPE_ROLES.includes(node.role ?? "") && !/^\w*Keyword$/.test(node.kind) && read(text, node).length > 3
    ? [replaced(node, "any")]
    : [],
);

const bounds = eachNode((node, parent) =>
  node.kind === "TypeParameter" && parent?.kind !== "MappedType"
    ? node.children.flatMap((child, at) =>
        child.role === "constraint" || child.role === "defaultType"
          ? replaced({ start: node.children[at - 1]?.end ?? 0, end: child.end }, "")
          : [],
      )
    : [],
);

const HOISTED_ROLES: Partial<Record<Kind, Role[]>> = {
  ConditionalType: ["falseType", "trueType"],
  TypeReference: ["typeArguments"],
  ParenthesizedType: ["type"],
  IndexedAccessType: ["objectType"],
  CallExpression: ["arguments"],
  PropertyAccessExpression: ["expression"],
  AwaitExpression: ["expression"],
};

/** A node gives way to one inside it. */
const hoisting = eachNode((node, _, text) =>
  (HOISTED_ROLES[node.kind] ?? [])
    .flatMap((role) => childrenOf(node, role))
    .map((inner) => replaced(node, node.kind === "TypeReference" ? enclosed(text, inner) : read(text, inner))),
);

function referencesByName(root: SyntaxNode, text: string): Map<string, SyntaxNode[]> {
  const references = [...descendants(root)].flatMap(([node]) =>
    isKind(node, "TypeReference", "ExpressionWithTypeArguments", "CallExpression") ? node : [],
  );
  return groupBy(references, ({ children: [name] }) => read(text, name as SyntaxNode));
}

function withoutTypeItem(node: SyntaxNode, role: Role, position: number, text: string): Edit[] {
  const items = childrenOf(node, role);
  const item = items[position];
  if (!item) return [];
  if (items.length > 1) return editsWithout({ kind: "arguments", node, items, separator: "," }, [item], text);
  return [{ start: text.lastIndexOf("<", item.start - 1), end: text.indexOf(">", item.end) + 1, text: "" }];
}

/** A type parameter goes, with what every reference gives for it. Where it is still used, it becomes `any`. */
const typeParameters: Pass = (root, text) => {
  const references = referencesByName(root, text);
  return [...descendants(root)].flatMap(([node]) => {
    const name = childOf(node, "name");
    return childrenOf(node, "typeParameters").map((parameter, position) => {
      const uses = (references.get(read(text, childOf(parameter, "name") as SyntaxNode)) ?? []).filter((use) =>
        contains(node, use),
      );
      const given = ((name && references.get(read(text, name))) ?? []).flatMap((use) =>
        withoutTypeItem(use, "typeArguments", position, text),
      );
      return {
        edits: [
          ...withoutTypeItem(node, "typeParameters", position, text),
          ...given,
          ...uses.map(({ start, end }) => ({ start, end, text: "any" })),
        ],
      };
    });
  });
};

/** A reference gives way to the alias's own text. The alias then goes, if nothing else uses it. */
const inlining: Pass = (root, text) => {
  const references = referencesByName(root, text);
  return root.children
    .filter(({ kind }) => kind === "TypeAliasDeclaration")
    .flatMap((alias) => {
      const body = childOf(alias, "type") as SyntaxNode;
      const parameters = childrenOf(alias, "typeParameters").map((parameter) =>
        read(text, childOf(parameter, "name") as SyntaxNode),
      );
      const uses = references.get(read(text, childOf(alias, "name") as SyntaxNode)) ?? [];
      const edits = uses.map((use) => {
        const given = childrenOf(use, "typeArguments").map((argument) => enclosed(text, argument));
        return {
          start: use.start,
          end: use.end,
          text: enclosed(text, body).replace(/[\w$]+/g, (word) =>
            parameters.includes(word) ? (given[parameters.indexOf(word)] ?? "any") : word,
          ),
        };
      });
      return uses.length === 0 || uses.some((use) => contains(alias, use)) ? [] : { edits };
    });
};

/** The coarsest first. */
export const PASSES: Pass[] = [
  members,
  statements,
  bounds,
  typesToAny,
  argumentsAndParameters,
  hoisting,
  typeParameters,
  inlining,
];

/** Of edits that overlap, the outermost is made. */
export function editsOf(cuts: Cut[], text: string): Edit[] {
  const byList = groupBy(
    cuts.filter((cut) => "list" in cut),
    ({ list }) => list,
  );
  const removals = [...byList].flatMap(([list, gone]) => {
    const mustKeepOne = gone.length === list.items.length && (list.separator === "|" || list.separator === "&");
    return mustKeepOne
      ? [{ start: list.node.start, end: list.node.end, text: "any" }]
      : editsWithout(
          list,
          gone.map(({ item }) => item),
          text,
        );
  });
  const all = [...removals, ...cuts.flatMap((cut) => ("edits" in cut ? cut.edits : []))].sort(
    (a, b) => a.start - b.start || b.end - a.end,
  );
  const kept: Edit[] = [];
  for (const edit of all) if (edit.start >= (kept.at(-1)?.end ?? 0)) kept.push(edit);
  return kept;
}
