// Asks the checker which of the user's types are wide unions, however they are written, and tries each with few members.

import { isOwnFile, nodesOf, targetsIn } from "../../experiments/edits.js";
import type { Experiments } from "../../experiments/experiments.js";
import type { Line } from "../../experiments/line.js";
import type { Span } from "../../model/program.js";
import { replacing } from "../../source/edits.js";
import type { SyntaxNode } from "../../source/tree.js";
import { childOf, isKind } from "../../source/tree.js";
import { unique } from "../../support/collections.js";
import { compareText } from "../../support/text.js";
import type { Trigger } from "./trigger.js";

const WIDE = 10;
const FEW = 3;
const MOST_ASKED = 40;
const MOST_TRIED = 4;

/** The members that the line's files name come first, as the line may not compile without them. */
function fewOf({ code }: Line, union: Span, file: string, members: string[]): string[] {
  const texts = Object.entries(code.files).map(([name, { text }]) =>
    name === file ? text.slice(0, union.start) + text.slice(union.end) : text,
  );
  const isNamed = (member: string): boolean =>
    texts.some((text) => text.includes(member) || text.includes(member.replaceAll('"', "'")));
  const sorted = members.toSorted(compareText);
  const named = sorted.filter(isNamed);
  return unique([...named, ...sorted]).slice(0, Math.max(FEW, named.length));
}

/** What a generic type makes of a union is wider still, and is not the cause. */
const isComputed = (node: SyntaxNode): number => Number(childOf(node, "typeArguments") !== undefined);

export async function amongWideUnions(experiments: Experiments): Promise<Trigger | undefined> {
  const { line } = experiments;
  const isOwnAlias = (node: SyntaxNode): boolean =>
    node.children.length === 1 && targetsIn(line, node).some(({ file }) => isOwnFile(line, file));
  const candidates = [...nodesOf(line)]
    .filter(({ node }) => node.role === "type" || node.role === "typeArguments" || node.role === "constraint")
    .filter(
      ({ node }) =>
        isKind(node, "UnionType", "TypeOperator", "IndexedAccessType", "TemplateLiteralType") ||
        (node.kind === "TypeReference" && !isOwnAlias(node)),
    )
    .slice(0, MOST_ASKED);
  const answers = await experiments.askTypes(
    [],
    candidates.map(({ owner, node }) => ({ ...node, file: owner.file, asks: "literals" })),
  );
  const wide = candidates
    .map((candidate, at) => ({ ...candidate, members: answers[at]?.map(({ text }) => text) ?? [] }))
    .filter(({ members }) => members.length >= WIDE)
    .sort((a, b) => isComputed(a.node) - isComputed(b.node) || b.members.length - a.members.length);
  for (const { owner, node, members } of wide.slice(0, MOST_TRIED)) {
    const kept = fewOf(line, node, owner.file, members);
    const edits = [replacing(owner.file, node, kept.join(" | "))];
    if (await experiments.passes(edits)) return { kind: "wide-union", owner, node, size: members.length, kept, edits };
  }
  return undefined;
}
