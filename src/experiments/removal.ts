// Takes items out of the lists in a line's code, to find those without which it passes.

import { smallestSubset } from "../check/smallest-subset.js";
import type { FileEdit } from "../source/edits.js";
import { replacing } from "../source/edits.js";
import type { SyntaxNode } from "../source/tree.js";
import { childOf, contains, isKind } from "../source/tree.js";
import { groupBy } from "../support/collections.js";
import { isJavaScript } from "../support/paths.js";
import { singleLine, truncate } from "../support/text.js";
import type { Culprit } from "./culprits.js";
import { findCulprit } from "./culprits.js";
import type { Experiments } from "./experiments.js";
import type { FoundPart } from "./find-parts.js";
import { keyOf } from "./likeness.js";
import type { Line } from "./line.js";
import { passes, persists } from "./line-result.js";
import type { List } from "./lists.js";
import { editsWithout } from "./lists.js";

export interface Item {
  part: FoundPart & { list: List };
  node: SyntaxNode;
}

export interface Removal<Taken extends Item = Item> {
  items: Taken[];
  edits: FileEdit[];
}

/** The likeliest come first. Past these, halving the list takes fewer experiments than going on. */
const MOST_SINGLES = 8;
/** Where any item would do, one of the first few shows it. */
const MOST_RIVALS = 3;

export function itemsOf(parts: FoundPart[]): Item[] {
  return parts.flatMap((part) => part.list?.items.map((node) => ({ part: part as Item["part"], node })) ?? []);
}

/** An item's own name, where it has one, and else its text. */
export function nameOfItem(line: Line, { part, node }: Item): string {
  if (node.kind === "IndexSignature") return "the index signature";
  return truncate(singleLine(line.textOf(part.file, keyOf(node) ?? node).trim()), 50);
}

const holds = (outer: Item, inner: Item): boolean =>
  outer !== inner && outer.part.file === inner.part.file && contains(outer.node, inner.node);

const outermostOf = <Taken extends Item>(items: Taken[]): Taken[] =>
  items.filter((item) => !items.some((other) => holds(other, item)));

function editsRemoving(line: Line, items: Item[]): FileEdit[] {
  return [...groupBy(outermostOf(items), ({ part }) => part)].flatMap(([{ file, list }, gone]) => {
    const nodes = gone.map(({ node }) => node);
    return editsWithout(list, nodes, line.code.files[file]?.text ?? "").map((edit) => ({ ...edit, file }));
  });
}

/** `undefined` where the line does not pass without them. */
export async function removalOf<Taken extends Item>(
  experiments: Experiments,
  items: Taken[],
): Promise<Removal<Taken> | undefined> {
  const outermost = outermostOf(items);
  const edits = editsRemoving(experiments.line, items);
  const result = await experiments.result(edits);
  if (persists(result) && !result.fault) return undefined;
  if (passes(result)) return { items, edits };
  // What other code still gives or reads cannot go, but its type can.
  const emptied = outermost.flatMap(({ part: { file, kind }, node }) => {
    if (kind === "arguments")
      return replacing(file, node, isJavaScript(file) ? "/** @type {never} */ (0)" : "undefined as never");
    const type = isKind(node, "PropertySignature", "PropertyDeclaration") ? childOf(node, "type") : undefined;
    return type ? replacing(file, type, "unknown") : [];
  });
  return emptied.length === outermost.length && (await experiments.passes(emptied))
    ? { items, edits: emptied }
    : undefined;
}

/** One of some items, or else as few of them as have to go together. */
export async function fewestOf<Taken extends Item>(
  experiments: Experiments,
  items: Taken[],
): Promise<Removal<Taken> | undefined> {
  for (const item of items.slice(0, MOST_SINGLES)) {
    const single = await removalOf(experiments, [item]);
    if (single) return single;
  }
  if (items.length < 2 || !(await removalOf(experiments, items))) return undefined;
  const isEnough = async (some: Taken[]): Promise<boolean> => (await removalOf(experiments, some)) !== undefined;
  return removalOf(experiments, await smallestSubset(items, isEnough));
}

/** Whether the line passes just as well without one of some other items. No one of them is then the cause. */
export async function hasRival(experiments: Experiments, item: Item, others: Item[]): Promise<boolean> {
  const rivals = others.filter((other) => other.node !== item.node && !holds(other, item) && !holds(item, other));
  for (const rival of rivals.slice(-MOST_RIVALS)) if (await removalOf(experiments, [rival])) return true;
  return false;
}

/** For a list that passes with fewer items: whether it matters which of them go. */
export function culpritIn(experiments: Experiments, part: FoundPart): Promise<Culprit<Item>> {
  const items = itemsOf([part]);
  if (items.length === 0) return Promise.resolve({ kind: "unknown" });
  return findCulprit(items, async (group) => {
    if (persists(await experiments.result(editsRemoving(experiments.line, group)))) return false;
    return (await removalOf(experiments, group)) ? true : undefined;
  });
}
