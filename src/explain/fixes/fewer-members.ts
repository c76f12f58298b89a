// Narrows a wide union to the members that reach it, which the compiler names once the union no longer takes them.

import { nodesOf } from "../../experiments/edits.js";
import type { Line } from "../../experiments/line.js";
import { withoutUnusedImports } from "../../experiments/unused-imports.js";
import type { Diagnostic } from "../../model/program.js";
import type { FileEdit } from "../../source/edits.js";
import { inserting, overlaps, replacing } from "../../source/edits.js";
import type { SyntaxNode } from "../../source/tree.js";
import { childOf, isKind } from "../../source/tree.js";
import { formatNumber, someOf } from "../../support/text.js";
import type { TriggerOf } from "../triggers/trigger.js";
import { isNamedIn, narrowing } from "../triggers/wide-union.js";
import type { FixContext, FixProposal } from "./fix.js";

type WideUnion = TriggerOf<"wide-union">;

/** Each takes a check of the whole project. A value that is itself a wide union gives one more member every time. */
const MOST_ROUNDS = 4;

const LITERAL = String.raw`(?:"[^"]*"|-?[\d.]+|undefined|null)`;
/** A type in a message that is made of literals alone. */
const QUOTED_LITERALS = new RegExp(String.raw`'(${LITERAL}(?: \| ${LITERAL})*)'`, "g");

/** The members that an error objects to, also as words of a string, as `"sm"` is in `"text-sm"`. */
export function membersIn({ message, nested }: Pick<Diagnostic, "message" | "nested">, members: string[]): string[] {
  const types = [...(nested.at(-1)?.message ?? message).matchAll(QUOTED_LITERALS)].map(([, type = ""]) =>
    type.split(" | "),
  );
  const composed = (types[0] ?? []).filter((literal) => literal.startsWith('"') && !members.includes(literal));
  const words = composed.flatMap((literal): string[] => literal.match(/\w+/g) ?? []);
  return members.filter((member) => types.flat().includes(member) || words.includes(member.replaceAll('"', "")));
}

/** The names whose value an expression may have. */
function namesGiving(node: SyntaxNode): SyntaxNode[] {
  if (node.kind === "Identifier") return [node];
  if (node.kind === "PropertyAccessExpression") return node.children.slice(-1);
  if (node.kind === "ConditionalExpression") return node.children.slice(1).flatMap(namesGiving);
  const passesOn = isKind(node, "ParenthesizedExpression", "NonNullExpression", "BinaryExpression");
  return passesOn ? node.children.flatMap(namesGiving) : [];
}

/** An assertion takes any value. So it becomes a call, which does not, and what it is given is declared as narrow. */
function checkingAssertion(line: Line, file: string, assertion: SyntaxNode, type: string): FileEdit[] {
  const value = childOf(assertion, "expression") as SyntaxNode;
  const names = namesGiving(value).map((name) => line.textOf(file, name));
  const declared = [...nodesOf(line)].flatMap(({ owner, node }) => {
    const [name, written] = [childOf(node, "name"), childOf(node, "type")];
    const isVariable = isKind(node, "Parameter", "VariableDeclaration", "PropertySignature", "PropertyDeclaration");
    return isVariable && name && written && names.includes(line.textOf(owner.file, name))
      ? [replacing(owner.file, written, type)]
      : [];
  });
  return [
    inserting(file, assertion.start, `((value: ${type}) => value)(`),
    replacing(file, { start: value.end, end: assertion.end }, ")"),
    ...declared.filter((edit, at) => !declared.slice(0, at).some((outer) => overlaps(outer, edit))),
  ];
}

/** The edits after which any value that reaches the union is an error, unless it is one of `taken`. */
function takingOnly(line: Line, { owner: { file }, node }: WideUnion, taken: string[]): FileEdit[] {
  const parent = [...nodesOf(line)].find((found) => found.node === node)?.above[0];
  if (parent?.kind !== "AsExpression") return narrowing(line, file, node, taken);
  return withoutUnusedImports(line, checkingAssertion(line, file, parent, taken.join(" | ")));
}

async function membersReaching({ line, effects }: FixContext, union: WideUnion): Promise<string[]> {
  const { members } = union;
  const texts = Object.values(line.code.files).map(({ text }) => text);
  // With `never` in its place, the compiler would call every literal a `string`.
  const unused = members.findLast((member) => !isNamedIn(texts, member)) ?? (members.at(-1) as string);
  let reaching: string[] = [];
  for (let round = 0; round < MOST_ROUNDS; round += 1) {
    const taken = reaching.length > 0 ? reaching : [unused];
    const { newErrors } = await effects.of({ edits: takingOnly(line, union, taken) }, false);
    const others = members.filter((member) => !taken.includes(member));
    const more = new Set(newErrors.flatMap((error) => membersIn(error, others)));
    if (more.size === 0) return reaching;
    reaching = [...reaching, ...more];
  }
  return [];
}

export async function* fewerMembers(context: FixContext): AsyncIterable<FixProposal> {
  const { inquiry, line, trigger } = context;
  if (trigger?.kind !== "wide-union") return;
  const kept = await membersReaching(context, trigger);
  if (kept.length === 0) {
    inquiry.note("The code does not tell which members of the union it needs, so there is no patch that narrows it.");
    return;
  }
  const notes = [
    `The type then takes ${someOf(kept)}, which the code uses, in place of ${formatNumber(trigger.size)} members. Add any other that you need.`,
  ];
  yield { title: "fewer members", edits: narrowing(line, trigger.owner.file, trigger.node, kept), notes };
}
