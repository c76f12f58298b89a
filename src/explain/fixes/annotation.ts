// Asks the checker for a type that it infers, and writes it down: at a link of a circle, or in the statement.

import { freshName, importing, nodesOf } from "../../experiments/edits.js";
import type { Experiments } from "../../experiments/experiments.js";
import type { Span } from "../../model/program.js";
import { inserting, shifted } from "../../source/edits.js";
import type { TypeQuestion } from "../../source/questions.js";
import type { WrittenType } from "../../source/spelling.js";
import type { SyntaxNode } from "../../source/tree.js";
import { childOf, isKind } from "../../source/tree.js";
import { uniqueBy } from "../../support/collections.js";
import { nameOfLink } from "../causes/triggers.js";
import { annotating, isFunction } from "../triggers/circle.js";
import type { Link } from "../triggers/trigger.js";
import type { FixContext, FixProposal } from "./fix.js";

const MOST_SITES = { error: 6, cost: 2, room: 0 };

interface Site extends Link {
  /** Completes "With …". */
  title: string;
}

function returnedBy(node: SyntaxNode): SyntaxNode[] {
  if (node.kind === "ReturnStatement") return node.children;
  return node.children.filter((child) => !isFunction(child)).flatMap(returnedBy);
}

/** The expressions that give a variable or a function its type. */
function valuesOf(node: SyntaxNode): SyntaxNode[] {
  const value = childOf(node, isFunction(node) ? "body" : "initializer");
  return value?.kind === "Block" ? returnedBy(value) : value ? [value] : [];
}

/** An alias keeps its text under another name, so that the checker can be asked about it once the circle is cut. */
async function aliasExpansions(experiments: Experiments, { owner: { file }, node }: Site): Promise<WrittenType[]> {
  const body = childOf(node, "type") as SyntaxNode;
  const expansionWith = async (own: string): Promise<WrittenType | undefined> => {
    const lead = `${own}; type ${freshName(experiments.line, file, "Asked")} = `;
    const question = { file, start: body.start + lead.length, end: body.end + lead.length, asks: "expansion" } as const;
    return (await experiments.askTypes([inserting(file, body.start, lead)], [question]))[0]?.[0];
  };
  const expansion = childOf(node, "typeParameters") ? undefined : await expansionWith("any");
  // It means the same only if the old text gives that very type with it in place.
  const again = expansion?.imports.length === 0 ? await expansionWith(expansion.text) : expansion;
  return expansion && again?.text === expansion.text ? [expansion] : [];
}

async function typesAt(experiments: Experiments, site: Site): Promise<WrittenType[]> {
  const {
    owner: { file },
    node,
  } = site;
  if (node.kind === "TypeAliasDeclaration") return aliasExpansions(experiments, site);
  if (childOf(node, "type")) return [];
  // A function that calls itself adds nothing to its own result by that.
  const cut =
    site.cut.length > 0 && node.kind !== "ArrowFunction" && isFunction(node)
      ? annotating(experiments.line, file, node, "never")
      : site.cut;
  const after = (span: Span): Span => {
    const growth = cut
      .filter(({ start }) => start <= span.start)
      .reduce((sum, { start, end, text }) => sum + text.length - (end - start), 0);
    return { start: span.start + growth, end: span.end + growth };
  };
  const questions = valuesOf(node).map((value): TypeQuestion => ({ file, ...after(value), asks: "value" }));
  const [expected = [], ...answers] = await experiments.askTypes(cut, [
    { file, ...shifted(node, cut), asks: "expected-return" },
    ...questions,
  ]);
  if (answers.length === 0 || answers.some(({ length }) => length === 0)) return expected;
  const members = uniqueBy(
    answers.map((ways) => ways.at(-1) as WrittenType),
    ({ text }) => text,
  ).filter(({ text }) => text !== "never");
  const union = {
    text: members.map(({ text }) => text).join(" | "),
    imports: members.flatMap(({ imports }) => imports),
  };
  const isAsync = node.children.some(({ kind }) => kind === "AsyncKeyword");
  const inferred = (answers.length === 1 ? (answers[0] as WrittenType[]) : [union]).filter(
    ({ text }) => !/^(?:never|unknown|)$/.test(text),
  );
  const promised = ({ text, imports }: WrittenType): WrittenType => ({
    text: text.startsWith("Promise<") ? text : `Promise<${text}>`,
    imports,
  });
  return [
    ...expected.filter(({ text }) => !/^(?:unknown|void)$/.test(text)),
    ...(isAsync ? inferred.map(promised) : inferred),
  ];
}

function sitesOf({ line, trigger, goal }: FixContext): Site[] {
  const titleOf = (link: Link): string => {
    if (link.node.kind === "TypeAliasDeclaration") return `${nameOfLink(line, link)} written out`;
    return `${isFunction(link.node) ? "a return type" : "an annotation"} on ${nameOfLink(line, link)}`;
  };
  const inStatement = [...nodesOf(line)]
    .filter(
      ({ owner, node }) =>
        owner.distance <= 1 &&
        !childOf(node, "type") &&
        (isFunction(node) || isKind(node, "VariableDeclaration", "PropertyDeclaration")),
    )
    .map(({ owner, node }) => ({ owner, node, cut: [] }));
  // The annotation of a whole value is the longest, and the likeliest to go stale.
  const isValue = ({ node }: Link): number => Number(isKind(node, "VariableDeclaration", "PropertyDeclaration"));
  const links = trigger?.kind === "circle" ? trigger.links.toSorted((a, b) => isValue(a) - isValue(b)) : inStatement;
  return links.slice(0, MOST_SITES[goal]).map((link) => ({ ...link, title: titleOf(link) }));
}

export async function* annotation(context: FixContext): AsyncIterable<FixProposal> {
  const { experiments, line } = context;
  for (const site of sitesOf(context)) {
    const { file } = site.owner;
    for (const { text, imports } of await typesAt(experiments, site)) {
      const edits = annotating(line, file, site.node, text);
      const notes = ["The checker gave this type. It no longer follows the code by itself."];
      if (edits.length > 0) yield { title: site.title, edits: [...edits, ...importing(line, file, imports)], notes };
    }
  }
}
