// The levels of a nested object or object type, also where a call such as `z.object(…)` wraps each.

import type { SyntaxNode } from "../../source/tree.js";
import { childOf, descendants, isKind } from "../../source/tree.js";
import { range } from "../../support/collections.js";
import type { Edit } from "../../support/text.js";
import { freshSuffix, keyOf, renamedKey } from "../likeness.js";
import type { Resizer, Shape, Surroundings } from "../part.js";

interface Level {
  object: SyntaxNode;
  member: SyntaxNode;
  value: SyntaxNode;
}

const isObject = (node: SyntaxNode): boolean =>
  isKind(node, "ObjectLiteralExpression", "TypeLiteral", "InterfaceDeclaration");
const isFunction = (node: SyntaxNode): boolean =>
  isKind(node, "ArrowFunction", "FunctionExpression", "FunctionType", "MethodDeclaration");

function outermostObjects(node: SyntaxNode): SyntaxNode[] {
  return isObject(node) ? [node] : isFunction(node) ? [] : node.children.flatMap(outermostObjects);
}

/** The way down to the deepest leaf, the last of several. */
function deepestPath(object: SyntaxNode): Level[] {
  let deepest: Level[] = [];
  for (const member of object.children.filter(keyOf)) {
    const value =
      isKind(member, "PropertyAssignment", "PropertySignature") &&
      (childOf(member, "initializer") ?? childOf(member, "type"));
    if (!value) continue;
    for (const below of [[], ...outermostObjects(value).map(deepestPath)])
      if (below.length + 1 >= deepest.length) deepest = [{ object, member, value }, ...below];
  }
  return deepest;
}

export function levelsAt(node: SyntaxNode, { text, above }: Surroundings): Shape[] {
  const holder = above.find((outer) => isObject(outer) || isFunction(outer));
  const path = isObject(node) && !(holder && isObject(holder)) ? deepestPath(node) : [];
  const [parent, leaf] = path.slice(-2);
  if (!parent || !leaf) return [];
  const read = (start: number, end: number): string => text.slice(start, end);
  const key = keyOf(leaf.member) as SyntaxNode;
  const keyAt = (step: number): string => renamedKey(read(key.start, key.end), freshSuffix(text)(step));
  const leafText = read(leaf.value.start, leaf.value.end);
  const wrapper =
    [...descendants(parent.value)]
      .find(([inner]) => inner === leaf.object)?.[1]
      .find(({ kind }) => kind === "CallExpression") ?? leaf.object;
  const [opening, closing] = [read(wrapper.start, leaf.object.start), read(leaf.object.end, wrapper.end)];
  const nested = (levels: number): string =>
    range(1, levels).reduceRight((inner, step) => `${opening}{ ${keyAt(step)}: ${inner} }${closing}`, leafText);
  const shrunk = (size: number): Edit[] => {
    const { start, end } = (path[size - 1] as Level).value;
    // A sibling may be as deep as the path, and has to be cut too.
    const cuts = (object: SyntaxNode, level: number): Edit[] =>
      object.children.flatMap((member) => {
        const value = childOf(member, "initializer") ?? childOf(member, "type");
        const inner = value ? outermostObjects(value).filter((each) => deepestPath(each).length > 0) : [];
        if (!value || inner.length === 0) return [];
        return level < size
          ? inner.flatMap((each) => cuts(each, level + 1))
          : { start: value.start, end: value.end, text: leafText };
      });
    return size < path.length ? cuts(node, 1) : [{ start, end, text: leafText }];
  };
  const resizer = (grown: (levels: number) => Edit): Resizer => ({
    edits: (size) => (size > path.length ? [grown(size - path.length)] : shrunk(size)),
  });
  const between = leaf.object.kind === "ObjectLiteralExpression" ? "," : ";";
  return [
    {
      kind: "levels",
      node,
      size: path.length,
      resizers: [
        resizer((levels) => ({ start: leaf.value.start, end: leaf.value.end, text: nested(levels) })),
        // Where other code reads the leaf, it stays, and the new levels go beside it.
        resizer((levels) => ({
          start: leaf.member.start,
          end: leaf.member.start,
          text: `${keyAt(0)}: ${nested(levels)}${between} `,
        })),
      ],
    },
  ];
}
