// Finds the items of a line's declarations that lead round in a cycle or into one, and which of them it fails by.

import type { CycleStep } from "../model/gauges.js";
import type { OwnDeclaration } from "../source/tree.js";
import { childOf, descendants, isKind } from "../source/tree.js";
import { getOrCreate } from "../support/collections.js";
import { isInPackage } from "../support/paths.js";
import { someOf } from "../support/text.js";
import { isOwnFile, targetsIn } from "./edits.js";
import type { Experiments } from "./experiments.js";
import type { FoundPart } from "./find-parts.js";
import { partsOf } from "./find-parts.js";
import type { Line } from "./line.js";
import type { Item, Removal } from "./removal.js";
import { fewestOf, hasRival, itemsOf, nameOfItem } from "./removal.js";

export interface CycleItem extends Item {
  /** The declarations on the cycle, from the one that the item leads to. */
  cycle: OwnDeclaration[];
  /** The item's own declaration is on it. */
  isOnCycle: boolean;
}

export interface Cycle extends Removal<CycleItem> {
  /** The line passes without any one of several steps, so the cycle is the cause and none of them is. */
  isAnyStep: boolean;
}

/** A member of a union may be a way round that is named by an alias or two, as in `JsonValue` and `JsonArray`. */
const LONGEST_ALIAS_CYCLE = 3;

/** Those that refer to their own declaration come first, then members of unions, the ways into a cycle, then its steps. */
function cycleItems(line: Line, parts: FoundPart[]): CycleItem[][] {
  // A generic type that calls itself is what walks the input, and no part of it.
  const isInput = ({ node }: OwnDeclaration): boolean =>
    !(
      node.kind === "TypeAliasDeclaration" &&
      childOf(node, "typeParameters") &&
      [...descendants(node)].some(([inner]) => isKind(inner, "ConditionalType", "MappedType"))
    );
  const next = new Map(
    line.code.declarations.map((declaration) => [declaration, targetsIn(line, declaration.node).filter(isInput)]),
  );
  const cycles = new Map<OwnDeclaration, OwnDeclaration[] | undefined>();
  const cycleFrom = (start: OwnDeclaration): OwnDeclaration[] | undefined =>
    getOrCreate(cycles, start, () => {
      const paths = new Map([[start, [start]]]);
      for (const [at, path] of paths) {
        if (next.get(at)?.includes(start)) return path;
        for (const target of next.get(at) ?? []) if (!paths.has(target)) paths.set(target, [...path, target]);
      }
      return undefined;
    });

  const found = itemsOf(parts).flatMap((item): CycleItem[] => {
    const { declaration } = item.part;
    const targets = targetsIn(line, item.node).filter(isInput);
    const cycle = targets.includes(declaration) ? [declaration] : targets.map(cycleFrom).find(Boolean);
    return cycle ? [{ ...item, cycle, isOnCycle: cycle.includes(declaration) }] : [];
  });
  const bySize = (a: Item, b: Item): number => a.node.end - a.node.start - (b.node.end - b.node.start);
  const byOwnerAndSize = (a: Item, b: Item): number =>
    Number(isInPackage(a.part.file)) - Number(isInPackage(b.part.file)) || bySize(a, b);
  return [
    found.filter(({ cycle, isOnCycle }) => isOnCycle && cycle.length === 1).sort(byOwnerAndSize),
    found
      .filter(
        ({ cycle, isOnCycle, part }) =>
          isOnCycle && part.kind === "members" && cycle.length > 1 && cycle.length <= LONGEST_ALIAS_CYCLE,
      )
      .sort(byOwnerAndSize),
    found
      .filter(({ isOnCycle, part }) => !isOnCycle && isOwnFile(line, part.file))
      .sort((a, b) => b.part.declaration.distance - a.part.declaration.distance || bySize(a, b)),
    found
      .filter(({ cycle, isOnCycle }) => isOnCycle && cycle.length > 1)
      .sort((a, b) => b.part.declaration.distance - a.part.declaration.distance),
  ];
}

export async function findCycle(experiments: Experiments): Promise<Cycle | undefined> {
  for (const group of cycleItems(experiments.line, partsOf(experiments.line))) {
    const removal = await fewestOf(experiments, group);
    if (!removal) continue;
    const [item, ...more] = removal.items as [CycleItem, ...CycleItem[]];
    const onSameCycle = group.filter((other) => other.isOnCycle && item.cycle.includes(other.part.declaration));
    return { ...removal, isAnyStep: more.length === 0 && (await hasRival(experiments, item, onSameCycle)) };
  }
  return undefined;
}

/** The way round, from the first item. */
export function stepsOf(line: Line, { items }: Cycle): CycleStep[] {
  const [{ cycle, isOnCycle, part }] = items as [CycleItem];
  const start = isOnCycle ? cycle.indexOf(part.declaration) : 0;
  const ordered = [...cycle.slice(start), ...cycle.slice(0, start)];
  const candidates = itemsOf(partsOf(line));
  return ordered.map((declaration, at) => {
    const next = ordered[(at + 1) % ordered.length] as OwnDeclaration;
    const leadsOn = (item: Item): boolean =>
      item.part.declaration === declaration && targetsIn(line, item.node).includes(next);
    const ways = items.some(leadsOn)
      ? items.filter(leadsOn)
      : candidates.filter((item) => !item.part.isInner && leadsOn(item));
    const through = someOf(ways.map((item) => nameOfItem(line, item))) || (next.name ?? "its type");
    return { name: declaration.name ?? "a type", ...line.placeOf(declaration.file, declaration.node), through };
  });
}
