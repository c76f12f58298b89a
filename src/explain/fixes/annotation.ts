// Asks the checker for a type that it infers, and writes it down: at a link of a circle, or in the statement.

import { breakAt, freshName, importing, nodesOf } from "../../experiments/edits.js";
import type { Experiments } from "../../experiments/experiments.js";
import type { Line } from "../../experiments/line.js";
import { limitsWithCode } from "../../model/limits.js";
import type { Span } from "../../model/program.js";
import { inserting, shifted } from "../../source/edits.js";
import type { TypeQuestion } from "../../source/questions.js";
import type { WrittenType } from "../../source/spelling.js";
import type { SyntaxNode } from "../../source/tree.js";
import { childOf, contains, isKind } from "../../source/tree.js";
import { uniqueBy } from "../../support/collections.js";
import { nameOfLink } from "../causes/circle.js";
import { annotating, isFunction, returnsIn } from "../triggers/circle.js";
import type { Link } from "../triggers/trigger.js";
import type { FixContext, FixProposal } from "./fix.js";

/** Asking for a type costs as much as checking it, which a slow line can afford less often. */
const MOST_SITES = { error: 6, cost: 2, room: 0 };
/** A type up to this long fits on one line with its declaration, so no shorter one is waited for. */
const SHORT_TYPE = 80;

interface Site extends Link {
  /** Completes "With …". */
  title: string;
}

const isAsync = (node: SyntaxNode): boolean => node.children.some(({ kind }) => kind === "AsyncKeyword");

/** The expressions that give a variable or a function its type. */
function valuesOf(node: SyntaxNode): SyntaxNode[] {
  const value = childOf(node, isFunction(node) ? "body" : "initializer");
  return value?.kind === "Block" ? returnsIn(value).flatMap(({ children }) => children) : value ? [value] : [];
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
  const inferred = (answers.length === 1 ? (answers[0] as WrittenType[]) : [union]).filter(
    ({ text }) => !/^(?:never|unknown|)$/.test(text),
  );
  const promised = ({ text, imports }: WrittenType): WrittenType => ({
    text: text.startsWith("Promise<") ? text : `Promise<${text}>`,
    imports,
  });
  return [
    ...expected.filter(({ text }) => !/^(?:unknown|void)$/.test(text)),
    ...(isAsync(node) ? inferred.map(promised) : inferred),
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
  const sites = trigger?.kind === "circle" ? trigger.links : inStatement;
  // Of two functions on a circle, the one inside the other has less to write down.
  const isAround = (outer: Link, inner: Link): boolean =>
    outer !== inner &&
    outer.owner.file === inner.owner.file &&
    isFunction(outer.node) &&
    contains(outer.node, inner.node);
  const depthOf = (link: Link): number => sites.filter((outer) => isAround(outer, link)).length;
  const links =
    trigger?.kind === "circle" ? sites.toSorted((a, b) => isValue(a) - isValue(b) || depthOf(b) - depthOf(a)) : sites;
  return links.slice(0, MOST_SITES[goal]).map((link) => ({ ...link, title: titleOf(link) }));
}

/** Whether a function on a circle is a callback that only passes on what another call gives. */
function passesOnResult(line: Line, { node, cut }: Site): boolean {
  if (cut.length === 0 || childOf(node, "type") || !isKind(node, "ArrowFunction", "FunctionExpression")) return false;
  const parent = [...nodesOf(line)].find((found) => found.node === node)?.above[0];
  // What the user builds there, such as an object with methods, is what the rest of their code is going to read.
  return parent?.kind !== "VariableDeclaration" && valuesOf(node).every(({ kind }) => kind === "CallExpression");
}

/** Such a result often goes nowhere that needs its type, and a precise type may lead round the circle again. */
function* plainReturnTypes(line: Line, site: Site): Iterable<FixProposal> {
  if (!passesOnResult(line, site)) return;
  const {
    owner: { file },
    node,
    title,
  } = site;
  for (const plain of ["object", "unknown"]) {
    const edits = annotating(line, file, node, isAsync(node) ? `Promise<${plain}>` : plain);
    yield {
      title,
      edits,
      notes: [`What it returns is then known only as \`${plain}\`, which is enough for the code that you have.`],
    };
  }
}

const isName = (node: SyntaxNode): boolean =>
  node.kind === "Identifier" || (node.kind === "PropertyAccessExpression" && node.children.every(isName));

/** A declaration file spells out the type of each value in an object, where `typeof` would only name it. */
function* byNamesOfValues({ line, first }: FixContext, { owner: { file }, node, title }: Site): Iterable<FixProposal> {
  const object = childOf(node, "initializer");
  const isTooLong = limitsWithCode(first.limit?.code ?? null).includes("declarationSize");
  if (!isTooLong || object?.kind !== "ObjectLiteralExpression") return;
  const members: string[] = [];
  for (const property of object.children) {
    const key = childOf(property, "name");
    const value = property.kind === "ShorthandPropertyAssignment" ? key : childOf(property, "initializer");
    if (!key || !value || !isName(value)) return;
    members.push(`${line.textOf(file, key)}: typeof ${line.textOf(file, value)};`);
  }
  const newLine = breakAt(line, file, node);
  const type = `{${members.map((member) => `${newLine}  ${member}`).join("")}${newLine}}`;
  const notes = ["It names the type of each value. A new property has to be added to it too."];
  yield { title, edits: annotating(line, file, node, type), notes };
}

/** The shortest come first, since they are the ones that a maintainer would keep. */
export async function* annotation(context: FixContext): AsyncIterable<FixProposal> {
  const { experiments, line } = context;
  const notes = ["The checker gave this type. It no longer follows the code by itself."];
  const long: { length: number; proposal: FixProposal }[] = [];
  const sites = sitesOf(context);
  for (const site of sites) yield* byNamesOfValues(context, site);
  for (const site of sites) {
    const { file } = site.owner;
    for (const { text, imports } of await typesAt(experiments, site)) {
      const edits = annotating(line, file, site.node, text);
      if (edits.length === 0) continue;
      const proposal = { title: site.title, edits: [...edits, ...importing(line, file, imports)], notes };
      if (text.length <= SHORT_TYPE) yield proposal;
      else long.push({ length: text.length, proposal });
    }
  }
  for (const site of sites) yield* plainReturnTypes(line, site);
  for (const { proposal } of long.sort((a, b) => a.length - b.length)) yield proposal;
}
