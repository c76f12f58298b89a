// Tests a cause the other way: it stays, and what is around it goes. If the line then compiles, it takes both to fail.

import { isOwnFile, targetsIn } from "../../experiments/edits.js";
import type { Experiments } from "../../experiments/experiments.js";
import type { FoundPart } from "../../experiments/find-parts.js";
import { partsOf } from "../../experiments/find-parts.js";
import type { Line } from "../../experiments/line.js";
import { isOfCalls } from "../../experiments/lists.js";
import { resized } from "../../experiments/part.js";
import type { Item } from "../../experiments/removal.js";
import { fewestOf, itemsOf, removalOf } from "../../experiments/removal.js";
import { replacing } from "../../source/edits.js";
import type { OwnDeclaration, SyntaxNode } from "../../source/tree.js";
import { contains, descendants } from "../../source/tree.js";
import type { Companion, Trigger } from "./trigger.js";

/** A shorter list adds little to the size of a type. */
const LONG_LIST = 10;
/** The longest ones. Each that does not matter takes a failing check. */
const MOST_OTHER_LISTS = 2;

/** The shortest chain of declarations from one to another, with both. It is empty if there is none. */
function chainBetween(line: Line, from: OwnDeclaration, to: OwnDeclaration): OwnDeclaration[] {
  const chains = new Map([[from, [from]]]);
  for (const [last, chain] of chains) {
    if (last === to) return chain;
    for (const next of targetsIn(line, last.node)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return [];
}

const isValue = ({ node }: OwnDeclaration): boolean => node.kind === "VariableStatement";

/** Lets the first declaration of the chain name the last, and so leaves out those between. */
async function chainTo(experiments: Experiments, end: OwnDeclaration): Promise<Companion | undefined> {
  const { line } = experiments;
  const { declarations } = line.code;
  const whole = chainBetween(line, declarations[0] as OwnDeclaration, end).slice(1);
  // Only there is its name known, and of use.
  const start = whole.findIndex((each) => each.file === end.file && isValue(each) === isValue(end));
  const chain = whole.slice(start);
  const [first, second] = chain;
  const { name } = end;
  if (!first || !second || second === end || !name || !isOwnFile(line, end.file)) return undefined;
  const edits = [...descendants(first.node)]
    .filter(([{ kind, refersTo }]) => kind === "Identifier" && refersTo?.includes(declarations.indexOf(second)))
    .map(([use]) => replacing(first.file, use, name));
  return edits.length > 0 && (await experiments.passes(edits)) ? { kind: "chain", chain } : undefined;
}

/** The other items of its own list. Without its other arguments or calls, a call would mean something else. */
async function itemsBeside(experiments: Experiments, items: Item[]): Promise<Companion | undefined> {
  const [{ part }] = items as [Item];
  if (part.kind === "arguments" || isOfCalls(part)) return undefined;
  const others = itemsOf([part]).filter(({ node }) => !items.some((item) => item.node === node));
  if (others.length === 0 || !(await removalOf(experiments, others))) return undefined;
  const removal = await fewestOf(experiments, others);
  return removal && { kind: "items", items: removal.items };
}

/** Another long list, as where two unions are multiplied, or each of many properties holds the first list. */
async function otherList(experiments: Experiments, part: FoundPart): Promise<Companion | undefined> {
  const { line } = experiments;
  const holds = (file: string, node: SyntaxNode | undefined, inner: FoundPart): boolean =>
    node !== undefined &&
    ((file === inner.file && contains(node, inner.node)) ||
      targetsIn(line, node).some((target) => chainBetween(line, target, inner.declaration).length > 0));
  // It is cut to its first item, and the trigger's list must still be there.
  const keepsPart = ({ file, node, list }: FoundPart): boolean =>
    !holds(file, node, part) || holds(file, list?.items[0], part);
  const others = partsOf(line)
    .filter((other) => other.list && other.size >= LONG_LIST && isOwnFile(line, other.file))
    .filter((other) => keepsPart(other) && !holds(part.file, part.node, other))
    .sort((a, b) => b.size - a.size);
  for (const other of others.slice(0, MOST_OTHER_LISTS)) {
    if (await experiments.passes(resized(other, 1))) return { kind: "size", part: other };
  }
  return undefined;
}

/** What the line needs beside its trigger in order to fail, if an experiment shows any such thing. */
export async function companionOf(experiments: Experiments, trigger: Trigger): Promise<Companion | undefined> {
  if (trigger.kind === "size")
    return (await chainTo(experiments, trigger.part.declaration)) ?? otherList(experiments, trigger.part);
  if (trigger.kind === "cycle" && trigger.isAnyStep) {
    const [entry] = (trigger.items[0]?.cycle ?? []).toSorted((a, b) => a.distance - b.distance);
    return entry && chainTo(experiments, entry);
  }
  if (trigger.kind !== "cycle" && (trigger.kind !== "items" || trigger.isAnyLevel)) return undefined;
  const [{ part }] = trigger.items as [Item];
  return (await chainTo(experiments, part.declaration)) ?? itemsBeside(experiments, trigger.items);
}
