// Takes things away from the user's side of a failing line, to find the smallest without which it compiles.

import type { FoundPart } from "../../experiments/find-parts.js";
import { partsOf } from "../../experiments/find-parts.js";
import { keyOf } from "../../experiments/likeness.js";
import type { FileEdit, Verdict } from "../../experiments/line.js";
import { compiles, type Line } from "../../experiments/line.js";
import { argumentsOf, editsWithout, isOfCalls } from "../../experiments/lists.js";
import { resized } from "../../experiments/part.js";
import { PartSearch } from "../../experiments/part-search.js";
import { firstThatHolds } from "../../measure/search.js";
import type { Explanation } from "../../model/explanation.js";
import { limitsWithCode } from "../../model/limits.js";
import { nameOfLine } from "../../model/program.js";
import type { Budget } from "../../support/budget.js";
import { groupBy } from "../../support/collections.js";
import { formatNumber, singleLine, someOf, truncate } from "../../support/text.js";
import type { Kind, OwnDeclaration, SyntaxNode } from "../../syntax/tree.js";
import { childOf, childrenOf, contains, descendants, isKind } from "../../syntax/tree.js";
import { shownFile } from "../describe.js";
import type { CycleItem, Item } from "./cycles.js";
import { cycleItems, itemsOf, targetsIn } from "./cycles.js";

export type Trigger =
  /** One item, or a few that have to go together. */
  | { kind: "items"; items: (Item & Partial<CycleItem>)[] }
  /** No one item matters, only how many there are. */
  | { kind: "size"; part: FoundPart; deepest: number; isTimed: boolean }
  /** A piece of one of the user's generic types. */
  | { kind: "piece"; file: string; node: SyntaxNode; owner: OwnDeclaration }
  /** A call that compiles once it is given a type argument. */
  | { kind: "type-argument"; file: string; call: SyntaxNode; fallback?: string };

const MOST_SINGLES = 8;
const MOST_PARTS = 12;
const MOST_DESCENTS = 6;

export function* nodesOf(line: Line): Generator<{ owner: OwnDeclaration; node: SyntaxNode; above: SyntaxNode[] }> {
  for (const owner of line.code.declarations)
    for (const [node, above] of descendants(owner.node)) yield { owner, node, above };
}

export function callsWithoutTypeArguments(line: Line): { file: string; call: SyntaxNode }[] {
  return [...nodesOf(line)]
    .filter(({ node }) => isKind(node, "CallExpression", "NewExpression") && !childOf(node, "typeArguments"))
    .map(({ owner, node }) => ({ file: owner.file, call: node }))
    .sort((a, b) => childrenOf(a.call, "arguments").length - childrenOf(b.call, "arguments").length)
    .slice(0, MOST_SINGLES);
}

export function withTypeArgument(file: string, call: SyntaxNode, type: string): FileEdit {
  const { end } = childOf(call, "expression") as SyntaxNode;
  return { file, start: end, end, text: `<${type}>` };
}

export class TriggerSearch {
  /** How many changes the compiler was asked about. */
  experiments = 0;
  readonly #line: Line;
  readonly #first: Verdict;
  readonly #parts: FoundPart[];
  readonly #budget: Budget;

  constructor(line: Line, first: Verdict, budget: Budget) {
    [this.#line, this.#first, this.#parts, this.#budget] = [line, first, partsOf(line), budget];
  }

  async run(): Promise<Trigger | undefined> {
    const isUnion = limitsWithCode(this.#first.limit?.code ?? null).includes("unionSize");
    return (
      (await this.#amongCycles()) ??
      // Unions multiply where a generic type indexes by one, however few members each has.
      (isUnion ? await this.#amongPieces("IndexedAccessType") : undefined) ??
      (await this.#amongParts(this.#parts, MOST_DESCENTS)) ??
      (await this.#amongTypeArguments()) ??
      (await this.#amongArguments()) ??
      (await this.#amongPieces("IndexedAccessType", "TemplateLiteralType", "TypeReference"))
    );
  }

  async #verdict(edits: FileEdit[]): Promise<Verdict> {
    if (this.#budget.isSpent) return this.#first;
    this.experiments += 1;
    return this.#line.verdict(edits);
  }

  async #compiles(edits: FileEdit[]): Promise<boolean> {
    return compiles(await this.#verdict(edits));
  }

  async #compilesWithout(items: Item[]): Promise<boolean> {
    const outermost = items.filter(
      (item) =>
        !items.some((other) => other !== item && other.part.file === item.part.file && contains(other.node, item.node)),
    );
    const verdict = await this.#verdict(
      [...groupBy(outermost, ({ part }) => part)].flatMap(([{ file, list }, gone]) =>
        editsWithout(
          list,
          gone.map(({ node }) => node),
          this.#line.code.files[file]?.text ?? "",
        ).map((edit) => ({ ...edit, file })),
      ),
    );
    if (verdict.limit || !verdict.fault) return compiles(verdict);
    // A property that other code still gives or reads cannot go, but its type can.
    const emptied = outermost.flatMap(({ part: { file }, node }) => {
      const type = childOf(node, "type");
      return type && isKind(node, "PropertySignature", "PropertyDeclaration")
        ? { file, start: type.start, end: type.end, text: "unknown" }
        : [];
    });
    return emptied.length === outermost.length && this.#compiles(emptied);
  }

  /** One of some items, or else as few of them as have to go together. */
  async #fewestOf(items: Item[]): Promise<Item[] | undefined> {
    for (const item of items.slice(0, MOST_SINGLES)) if (await this.#compilesWithout([item])) return [item];
    if (items.length < 2 || !(await this.#compilesWithout(items))) return undefined;
    const needed: Item[] = [];
    for (let rest = items; rest.length > 0 && !(needed.length > 0 && (await this.#compilesWithout(needed))); ) {
      const count = await firstThatHolds(rest.length, (taken) =>
        this.#compilesWithout([...needed, ...rest.slice(0, taken)]),
      );
      needed.unshift(rest[count - 1] as Item);
      rest = rest.slice(0, count - 1);
    }
    return needed;
  }

  async #amongCycles(): Promise<Trigger | undefined> {
    for (const group of cycleItems(this.#line, this.#parts)) {
      const items = await this.#fewestOf(group);
      if (items) return { kind: "items", items };
    }
    return undefined;
  }

  async #amongParts(parts: FoundPart[], descents: number): Promise<Trigger | undefined> {
    for (const part of parts
      .toSorted((a, b) => Number(a.isInner) - Number(b.isInner) || b.size - a.size)
      .slice(0, MOST_PARTS)) {
      const found = this.#budget.isSpent ? undefined : await this.#inPart(part);
      const [item] = found?.kind === "items" ? found.items : [];
      const smaller = item && descents > 0 ? await this.#amongParts(this.#partsIn(item), descents - 1) : undefined;
      if (found) return smaller ?? found;
    }
    return undefined;
  }

  async #inPart(part: FoundPart): Promise<Trigger | undefined> {
    const items = itemsOf([part]);
    // Without the call that ends a chain, nothing reads its result, which shows no cause.
    if (part.size === 1 && isOfCalls(part) && items[0]?.node.end === part.list?.node.end) return undefined;
    const limit = await new PartSearch(this.#line, part, this.#first, () => {
      this.experiments += 1;
    }).shrink();
    if (typeof limit === "string") {
      const single = await this.#fewestOf(items.length <= MOST_SINGLES / 2 ? items : items.slice(0, 1));
      return single && { kind: "items", items: single };
    }
    const bySize = {
      kind: "size",
      part,
      deepest: limit.deepest,
      isTimed: limit.failed?.verdict.limit?.code === null,
    } as const;
    if (bySize.isTimed && limit.deepest < part.size - 1) return bySize;
    // The item that tips it over is the cause only if it matters which one goes.
    const goneAt = (size: number): Item[] =>
      items.filter(({ node }) => resized(part, size).some((edit) => edit.start < node.end && node.start < edit.end));
    const tipping = goneAt(limit.deepest).find((item) => !goneAt(limit.deepest + 1).includes(item));
    const others = items.filter((item) => item !== tipping && !goneAt(limit.deepest + 1).includes(item)).slice(-2);
    let isSingle = tipping !== undefined && (await this.#compilesWithout([tipping]));
    for (const other of others) isSingle &&= !(await this.#compilesWithout([other]));
    return isSingle && tipping ? { kind: "items", items: [tipping] } : bySize;
  }

  /** Those inside an item, and in the declarations that it names. */
  #partsIn({ part, node }: Item): FoundPart[] {
    const named = targetsIn(this.#line, node).filter((target) => target !== part.declaration);
    return this.#parts.filter(
      (other) =>
        other !== part &&
        ((other.file === part.file && contains(node, other.node)) || named.includes(other.declaration)),
    );
  }

  async #amongTypeArguments(): Promise<Trigger | undefined> {
    const line = this.#line;
    for (const { file, call } of callsWithoutTypeArguments(line)) {
      if (!(await this.#compiles([withTypeArgument(file, call, "{}")]))) continue;
      const [callee] = targetsIn(line, call.children[0] as SyntaxNode);
      const parameter = callee && childOf(callee.node, "typeParameters");
      const fallback = parameter && childOf(call, "arguments") === undefined && childOf(parameter, "defaultType");
      return { kind: "type-argument", file, call, fallback: fallback ? line.textOf(callee.file, fallback) : undefined };
    }
    return undefined;
  }

  async #amongArguments(): Promise<Trigger | undefined> {
    const calls = [...nodesOf(this.#line)].filter(({ node }) => isKind(node, "CallExpression", "NewExpression"));
    const items = calls.flatMap(({ owner, node }) => {
      const list = argumentsOf(node);
      const part = {
        name: "arguments",
        kind: list.kind,
        file: owner.file,
        node,
        size: list.items.length,
        resizers: [],
        list,
        declaration: owner,
        isInner: false,
      };
      return list.items.map((argument) => ({ part, node: argument }));
    });
    for (const item of items.slice(0, MOST_SINGLES)) {
      const { start, end } = item.node;
      // A required argument cannot go, but its type can.
      const isIdle =
        (await this.#compilesWithout([item])) ||
        (await this.#compiles([{ file: item.part.file, start, end, text: "undefined as never" }]));
      if (isIdle) return { kind: "items", items: [item] };
    }
    return undefined;
  }

  async #amongPieces(...kinds: Kind[]): Promise<Trigger | undefined> {
    const pieces = [...nodesOf(this.#line)]
      .filter(
        ({ owner, node }) =>
          childOf(owner.node, "typeParameters") &&
          isKind(node, ...kinds) &&
          ["trueType", "falseType", "type"].includes(node.role ?? "") &&
          node.children.length > 1,
      )
      .sort((a, b) => a.node.end - a.node.start - (b.node.end - b.node.start))
      .filter(
        ({ node }) => !isKind(node, "IndexedAccessType") || node.children.every(({ kind }) => kind === "TypeReference"),
      );
    for (const { owner, node } of pieces.slice(0, MOST_SINGLES))
      if (await this.#compiles([{ file: owner.file, start: node.start, end: node.end, text: "never" }]))
        return { kind: "piece", file: owner.file, node, owner };
    return undefined;
  }
}

/** An item's own name, where it has one, and else its text. */
export function nameOfItem(line: Line, { part, node }: Item): string {
  return truncate(singleLine(line.textOf(part.file, keyOf(node) ?? node).trim()), 50);
}

export function describeTrigger(line: Line, trigger: Trigger): NonNullable<Explanation["trigger"]> {
  const at = (
    name: string,
    file: string,
    node: SyntaxNode,
    text: (where: string) => string,
  ): NonNullable<Explanation["trigger"]> => {
    const lead = /^\s*/.exec(line.textOf(file, node))?.[0].length ?? 0;
    const place = line.placeOf(file, { ...node, start: node.start + lead });
    return { name, file: shownFile(file), line: place.line, text: text(nameOfLine(place)) };
  };
  if (trigger.kind === "size") {
    const { part, deepest, isTimed } = trigger;
    const name = part.name.replace(/, [^,]+:\d+/, "");
    return at(
      name,
      part.file,
      part.node,
      (where) =>
        `too many ${name}, at ${where}. There are ${formatNumber(part.size)}, and ${formatNumber(deepest)} compile${isTimed ? " within a few seconds" : ""}.`,
    );
  }
  if (trigger.kind === "piece") {
    const name = truncate(singleLine(line.textOf(trigger.file, trigger.node)), 50);
    return at(name, trigger.file, trigger.node, (where) => `${name}, at ${where}. Without it, the error goes away.`);
  }
  if (trigger.kind === "type-argument") {
    const name = `${/[\w$]+$/.exec(line.textOf(trigger.file, trigger.call.children[0] as SyntaxNode))?.[0] ?? "the call"}()`;
    const what = trigger.fallback
      ? `the default type argument of ${name}`
      : `the type argument that ${name} is not given`;
    return at(
      name,
      trigger.file,
      trigger.call,
      (where) => `${what}, at ${where}. With one written out, the line compiles.`,
    );
  }
  const named = trigger.items.map((item) =>
    at(
      nameOfItem(line, item),
      item.part.file,
      item.node,
      (where) => `${item.part.kind === "arguments" ? "the argument " : ""}${nameOfItem(line, item)}, at ${where}`,
    ),
  );
  const [first] = named as [(typeof named)[number]];
  return {
    ...first,
    text: `${someOf(
      named.map(({ text }) => text),
      4,
    )}. Without ${named.length > 1 ? "them" : "it"}, the error goes away.`,
  };
}
