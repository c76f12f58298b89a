// Asks the checker which of the user's types are wide unions, however they are written, and tries each with few members.

import { isOwnFile, nodesOf, targetsIn } from "../../experiments/edits.js";
import type { Experiments } from "../../experiments/experiments.js";
import type { Line } from "../../experiments/line.js";
import { passes, persists } from "../../experiments/line-result.js";
import { withoutUnusedImports } from "../../experiments/unused-imports.js";
import type { Span } from "../../model/program.js";
import type { FileEdit } from "../../source/edits.js";
import { replacing } from "../../source/edits.js";
import type { SyntaxNode } from "../../source/tree.js";
import { childOf, isKind } from "../../source/tree.js";
import { unique, uniqueBy } from "../../support/collections.js";
import { compareText } from "../../support/text.js";
import type { Trigger } from "./trigger.js";

/** A union that someone could list by hand is not what makes a line slow. */
const WIDE = 10;
/** More than one, so that the type is still a union and takes the same paths through other types. */
const FEW = 3;
/** The types nearest to the line. Each has to be evaluated for the answer. */
const MOST_ASKED = 40;
/** The widest ones. A try that does not help costs as much as the line. */
const MOST_TRIED = 4;

/** Whether a literal, as the checker prints it, is written in any of some texts. */
export function isNamedIn(texts: string[], member: string): boolean {
  if (!member.startsWith('"')) return texts.some((text) => text.match(/[\w$.]+/g)?.includes(member));
  return texts.some((text) => text.includes(member) || text.includes(member.replaceAll('"', "'")));
}

export function narrowing(line: Line, file: string, union: Span, members: string[]): FileEdit[] {
  return withoutUnusedImports(line, [replacing(file, union, members.join(" | "))]);
}

/** The members that are a word in one of the statement's strings, as `"sm"` is in `"text-sm"`. */
function wordsInStrings(line: Line, members: string[]): string[] {
  const strings = [...nodesOf(line)].filter(({ owner, node }) => owner.distance === 0 && node.kind === "StringLiteral");
  const words = strings.flatMap(({ owner, node }) => line.textOf(owner.file, node).match(/\w+/g) ?? []);
  return members.filter((member) => words.includes(member.replaceAll('"', "")));
}

/** The sets of members to try. Without those that the code may name, an ordinary error would hide the result. */
function choicesOf(line: Line, file: string, union: Span, members: string[]): string[][] {
  const texts = Object.entries(line.code.files).map(([name, { text }]) =>
    name === file ? text.slice(0, union.start) + text.slice(union.end) : text,
  );
  const named = members.filter((member) => isNamedIn(texts, member));
  const used = unique([...named, ...wordsInStrings(line, members)]);
  const choices = [used, unique([...used, ...members]).slice(0, Math.max(FEW, used.length))];
  return uniqueBy(choices, (kept) => kept.join()).filter((kept) => kept.length > 0);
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
    .map((candidate, at) => ({ ...candidate, members: answers[at]?.map(({ text }) => text).sort(compareText) ?? [] }))
    .filter(({ members }) => members.length >= WIDE)
    .sort((a, b) => isComputed(a.node) - isComputed(b.node) || b.members.length - a.members.length);
  for (const { owner, node, members } of wide.slice(0, MOST_TRIED)) {
    for (const kept of choicesOf(line, owner.file, node, members)) {
      const edits = narrowing(line, owner.file, node, kept);
      const result = await experiments.result(edits);
      if (passes(result)) return { kind: "wide-union", owner, node, members, size: members.length, kept, edits };
      // More members cannot help where these already fail.
      if (persists(result)) break;
    }
  }
  return undefined;
}
