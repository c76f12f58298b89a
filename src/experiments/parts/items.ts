// The calls of a chain, the elements of an array or tuple, the members of a union, and the properties of an object.

import type { SyntaxNode } from "../../source/tree.js";
import { descendants, isKind } from "../../source/tree.js";
import { groupBy, range } from "../../support/collections.js";
import type { Edit } from "../../support/text.js";
import type { Way } from "../likeness.js";
import { keyOf, waysToGrow } from "../likeness.js";
import type { List } from "../lists.js";
import { editsWithout, isOfCalls, listsAt } from "../lists.js";
import type { Shape, Surroundings } from "../part.js";

/** The words by which other code may name an item. */
function wordsOf(item: SyntaxNode, text: string): string[] {
  const key = keyOf(item) ?? [...descendants(item)].find(([{ kind }]) => kind === "StringLiteral")?.[0];
  return (key && text.slice(key.start, key.end).match(/(?<![:\w$])[\w$]+/g)) ?? [];
}

/** Items go from the end, but those that other code names go last. */
function orderOfRemoval({ items }: List, { text, isMentioned }: Surroundings): SyntaxNode[] {
  const words = items.map((item) => wordsOf(item, text));
  const uses = groupBy(words.flat(), (word) => word);
  const span = { start: items[0]?.start ?? 0, end: items.at(-1)?.end ?? 0 };
  const isNamed = words.map((own) =>
    own.some((word) => (uses.get(word)?.length ?? 0) < Math.max(2, items.length / 2) && isMentioned(word, span)),
  );
  return [false, true].flatMap((named) => items.filter((_, at) => isNamed[at] === named).reverse());
}

/** What comes before an added item, so that it is laid out as the last one is. */
function leadAfter(last: SyntaxNode, list: List, text: string): string {
  if (isOfCalls(list)) return "";
  const gap = /\r?\n[ \t]*(?=(?:[|&] *)?$)/.exec(text.slice(Math.max(0, last.start - 200), last.start))?.[0] ?? " ";
  if (list.separator === ",") return `,${gap}`;
  if (list.separator) return `${gap}${list.separator} `;
  if (list.kind === "children") return "";
  if (last.isInComment) return "\n * ";
  return list.kind === "attributes" || /[;,]$/.test(text.slice(last.start, last.end)) ? gap : `;${gap}`;
}

export function shapeOfList(list: List, around: Surroundings, ways: Way[]): Shape {
  const { items, node, kind } = list;
  const { text } = around;
  const last = items.findLast((item) => !isKind(item, "RestType")) ?? (items.at(-1) as SyntaxNode);
  const lead = leadAfter(last, list, text);
  let order: SyntaxNode[] | undefined;
  const edits = (size: number, way: Way | undefined): Edit[] => {
    if (size >= items.length) {
      const added = way ? range(1, size - items.length).map((step) => lead + way.write(step)) : [];
      return [{ start: last.end, end: last.end, text: added.join("") }];
    }
    order ??= orderOfRemoval(list, around);
    return editsWithout(list, order.slice(0, items.length - size), text);
  };
  const resizers = (ways.length > 0 ? ways : [undefined]).map((way) => ({
    isCopy: way?.isCopy,
    isCounting: way?.isCounting,
    edits: (size: number) => edits(size, way),
  }));
  return { kind, node: isOfCalls(list) ? (items[0] as SyntaxNode) : node, size: items.length, list, resizers };
}

export function itemsAt(node: SyntaxNode, around: Surroundings): Shape[] {
  const lists = listsAt(node, around.above[0], around.text);
  const repeated = lists.filter(({ items }) => items.length > 1);
  const all: List = {
    kind: "chain",
    node,
    items: repeated.flatMap(({ items }) => items).sort((a, b) => a.start - b.start),
  };
  return [
    ...lists.map((list) => shapeOfList(list, around, waysToGrow(list, around.text, around.inline))),
    ...(repeated.length > 1 ? [shapeOfList(all, around, [])] : []),
  ];
}
