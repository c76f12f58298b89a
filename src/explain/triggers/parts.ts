// Makes each part of the line's code smaller, and goes down into an item that turns out to matter.

import { isOwnFile, targetsIn } from "../../experiments/edits.js";
import type { Experiments } from "../../experiments/experiments.js";
import type { FoundPart } from "../../experiments/find-parts.js";
import { partsOf } from "../../experiments/find-parts.js";
import { keyOf } from "../../experiments/likeness.js";
import { isHang } from "../../experiments/line-result.js";
import { isOfCalls } from "../../experiments/lists.js";
import { resized } from "../../experiments/part.js";
import { PartSearch } from "../../experiments/part-search.js";
import type { Item } from "../../experiments/removal.js";
import { culpritIn, fewestOf, hasRival, itemsOf, removalOf } from "../../experiments/removal.js";
import { limitsWithCode } from "../../model/limits.js";
import { contains } from "../../source/tree.js";
import type { Trigger } from "./trigger.js";

/** The largest and outermost come first, and each takes at least two experiments. */
const MOST_PARTS = 12;
/** Further down than this, it is the depth that matters and no one member. */
const MOST_DESCENTS = 6;
/** So few can each be tried by itself. */
const FEW_ITEMS = 4;

async function inPart(experiments: Experiments, part: FoundPart): Promise<Trigger | undefined> {
  const items = itemsOf([part]);
  // Without the call that ends a chain, nothing reads its result, which shows no cause.
  if (part.size === 1 && isOfCalls(part) && items[0]?.node.end === part.list?.node.end) return undefined;
  const first = { ...experiments.search.first, isExpensive: experiments.ceiling !== undefined };
  const limit = await new PartSearch((edits) => experiments.result(edits), part, first).shrink();
  if (typeof limit === "string") {
    const removal = await fewestOf(experiments, items.length <= FEW_ITEMS ? items : items.slice(0, 1));
    if (!removal || (removal.items.length === 1 && (await hasRival(experiments, removal.items[0] as Item, items))))
      return undefined;
    return { kind: "items", ...removal };
  }
  const { deepest, failed } = limit;
  const isTimed = failed !== undefined && isHang(failed.result);
  // Near the edge of a timeout, which items go makes a difference only by chance.
  const culprit = isTimed && deepest < part.size - 1 ? undefined : await culpritIn(experiments, part);
  const removal = culprit?.kind === "one" ? await removalOf(experiments, [culprit.item]) : undefined;
  if (removal) return { kind: "items", ...removal };
  return {
    kind: "size",
    part,
    deepest,
    isTimed,
    hasNoCulprit: culprit?.kind === "none",
    edits: resized(part, deepest),
  };
}

/** Those inside an item, and in the declarations that it names. */
function partsIn(experiments: Experiments, { part, node }: Item, all: FoundPart[]): FoundPart[] {
  const named = new Set(targetsIn(experiments.line, node).filter((target) => target !== part.declaration));
  // A declaration with no parts of its own only passes on what it names.
  for (const target of named) {
    if (all.some(({ declaration }) => declaration === target)) continue;
    for (const next of targetsIn(experiments.line, target.node)) if (next !== part.declaration) named.add(next);
  }
  return all.filter(
    (other) =>
      other !== part && ((other.file === part.file && contains(node, other.node)) || named.has(other.declaration)),
  );
}

async function among(
  experiments: Experiments,
  parts: FoundPart[],
  all: FoundPart[],
  descents: number,
): Promise<Trigger | undefined> {
  const likeliest = parts.toSorted((a, b) => Number(a.isInner) - Number(b.isInner) || b.size - a.size);
  for (const part of likeliest.slice(0, MOST_PARTS)) {
    const found = await inPart(experiments, part);
    if (!found) continue;
    if (found.kind !== "items") return found;
    const item = found.items[0] as Item;
    if (descents === 0) return { ...found, isAnyLevel: partsIn(experiments, item, all).length > 0 };
    const inner = await inside(experiments, item, all, descents - 1);
    // The way down has no end in sight, so it is given by its start.
    return inner?.kind === "items" && inner.isAnyLevel
      ? { ...inner, items: found.items, edits: found.edits }
      : (inner ?? found);
  }
  return undefined;
}

function ownPartsOf({ line, first }: Experiments): FoundPart[] {
  // Only control flow counts statements. Any other error goes with fewer of them because its own statement has gone.
  const countsStatements = limitsWithCode(first.limit?.code ?? null).includes("flowDepth");
  return partsOf(line).filter(({ file, kind }) => isOwnFile(line, file) && (countsStatements || kind !== "statements"));
}

export async function inside(
  experiments: Experiments,
  item: Item,
  all: FoundPart[] = ownPartsOf(experiments),
  descents: number = MOST_DESCENTS,
): Promise<Trigger | undefined> {
  const found = await among(experiments, partsIn(experiments, item, all), all, descents);
  return found?.kind === "size" && keyOf(item.node) ? { ...found, within: found.within ?? item } : found;
}

export function amongParts(experiments: Experiments): Promise<Trigger | undefined> {
  const all = ownPartsOf(experiments);
  return among(experiments, all, all, MOST_DESCENTS);
}
