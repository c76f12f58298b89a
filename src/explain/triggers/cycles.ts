// Finds the items of the user's declarations that lead round in a cycle, or into one.

import type { FoundPart } from "../../experiments/find-parts.js";
import type { Line } from "../../experiments/line.js";
import type { List } from "../../experiments/lists.js";
import { getOrCreate, unique } from "../../support/collections.js";
import type { OwnDeclaration, SyntaxNode } from "../../syntax/tree.js";
import { childOf, descendants, isKind } from "../../syntax/tree.js";

export interface Item {
  part: FoundPart & { list: List };
  node: SyntaxNode;
}

export interface CycleItem extends Item {
  /** The declarations on the cycle, from the one that the item leads to. */
  cycle: OwnDeclaration[];
  /** The item's own declaration is on it. */
  isOnCycle: boolean;
}

export function itemsOf(parts: FoundPart[]): Item[] {
  return parts.flatMap((part) => part.list?.items.map((node) => ({ part: part as Item["part"], node })) ?? []);
}

export function targetsIn({ code }: Line, node: SyntaxNode): OwnDeclaration[] {
  return unique([...descendants(node)].flatMap(([{ refersTo = [] }]) => refersTo)).flatMap(
    (position) => code.declarations[position] ?? [],
  );
}

/** Those that refer to their own declaration come first, then the ways into a longer cycle, then its steps. */
export function cycleItems(line: Line, parts: FoundPart[]): CycleItem[][] {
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
  return [
    found.filter(({ cycle, isOnCycle }) => isOnCycle && cycle.length === 1).sort(bySize),
    found
      .filter(({ isOnCycle }) => !isOnCycle)
      .sort((a, b) => b.part.declaration.distance - a.part.declaration.distance || bySize(a, b)),
    found
      .filter(({ cycle, isOnCycle }) => isOnCycle && cycle.length > 1)
      .sort((a, b) => b.part.declaration.distance - a.part.declaration.distance),
  ];
}
