// Cuts a circle at each of its links in turn, and keeps those without which it ends.

import { isOwnFile, targetsIn } from "../../experiments/edits.js";
import type { Experiments } from "../../experiments/experiments.js";
import type { Line } from "../../experiments/line.js";
import type { FileEdit } from "../../source/edits.js";
import { inserting, replacing } from "../../source/edits.js";
import type { OwnDeclaration, SyntaxNode } from "../../source/tree.js";
import { childOf, childrenOf, contains, descendants, isKind } from "../../source/tree.js";
import { unique, uniqueBy } from "../../support/collections.js";
import { isJavaScript } from "../../support/paths.js";
import type { Link, Trigger } from "./trigger.js";

/** Each takes one check. They are tried from the line outwards, and a sentence cannot name more. */
const MOST_LINKS = 12;

export const isFunction = (node: SyntaxNode): boolean =>
  isKind(node, "ArrowFunction", "FunctionExpression", "FunctionDeclaration", "MethodDeclaration", "GetAccessor");

/** The edits that give a variable, a property or a function's result a type. None where the syntax has no place for one. */
export function annotating(line: Line, file: string, node: SyntaxNode, type: string): FileEdit[] {
  const written = childOf(node, "type");
  if (written) return [replacing(file, written, type)];
  const body = childOf(node, isFunction(node) ? "body" : "initializer");
  if (!body || isJavaScript(file)) return [];
  if (!isFunction(node))
    return [inserting(file, (childOf(node, "questionToken") ?? childOf(node, "name") ?? node).end, `: ${type}`)];
  const arrow = node.children.find(({ kind }) => kind === "EqualsGreaterThanToken");
  const head = line.textOf(file, { start: node.start, end: (arrow ?? body).start }).trimEnd();
  if (head.endsWith(")")) return [inserting(file, node.start + head.length, `: ${type}`)];
  const parameter = childOf(node, "parameters");
  return parameter ? [inserting(file, parameter.start, "("), inserting(file, parameter.end, `): ${type}`)] : [];
}

/** A function's own `return` statements, without those of the functions inside it. */
export function returnsIn(node: SyntaxNode): SyntaxNode[] {
  if (node.kind === "ReturnStatement") return [node];
  return node.children.filter((child) => !isFunction(child)).flatMap(returnsIn);
}

/** Whether it stands in `declare module` or `declare global`, from where a package's types can lead to it. */
export function isAugmenting({ code }: Line, { file, node }: OwnDeclaration): boolean {
  const statements = code.files[file]?.statements ?? [];
  return !node.isInComment && !statements.some((statement) => contains(statement, node));
}

/** The declarations that a node needs. A call may go to a package, and so need all that the user adds to packages. */
function neededBy(line: Line, node: SyntaxNode): OwnDeclaration[] {
  const hasCall = [...descendants(node)].some(([inner]) =>
    isKind(inner, "CallExpression", "NewExpression", "JsxAttributes"),
  );
  const added = hasCall ? line.code.declarations.filter((declaration) => isAugmenting(line, declaration)) : [];
  return [...targetsIn(line, node), ...added];
}

/** The declarations that lead back to themselves, in the order in which the line comes to them. */
export function onCircles(line: Line): OwnDeclaration[] {
  const own = line.code.declarations.filter(({ file }) => isOwnFile(line, file));
  const next = new Map(own.map((declaration) => [declaration, neededBy(line, declaration.node)]));
  return own.filter((start) => {
    const reached = new Set(next.get(start));
    for (const declaration of reached) for (const target of next.get(declaration) ?? []) reached.add(target);
    return reached.has(start);
  });
}

/** The user's generic types that a node names with one of `held` in their type arguments. */
export function holdersOf(line: Line, node: SyntaxNode, held: OwnDeclaration[]): OwnDeclaration[] {
  const isHeld = (argument: SyntaxNode): boolean => targetsIn(line, argument).some((target) => held.includes(target));
  const holders = [...descendants(node)].flatMap(([inner]) => {
    const name = childOf(inner, "typeName");
    return name && childrenOf(inner, "typeArguments").some(isHeld) ? targetsIn(line, name) : [];
  });
  return unique(holders);
}

function candidatesIn(line: Line, owner: OwnDeclaration, members: OwnDeclaration[]): Link[] {
  return [...descendants(owner.node)].flatMap(([node]) => {
    const holdsType =
      isKind(node, "TypeAliasDeclaration", "VariableDeclaration", "PropertyDeclaration") || isFunction(node);
    if (!holdsType || !neededBy(line, node).some((target) => members.includes(target))) return [];
    const cut = annotating(line, owner.file, node, "any");
    return cut.length > 0 ? { owner, node, cut } : [];
  });
}

export async function amongLinks(experiments: Experiments): Promise<Trigger | undefined> {
  const members = onCircles(experiments.line);
  // The error may move to another link, so every file that holds one is checked.
  const line = experiments.line.with({
    files: unique([experiments.line.place.file, ...members.map(({ file }) => file)]),
  });
  const own = { ...experiments.own, line };
  const whole = experiments.with({ own, search: own });
  const candidates = uniqueBy(
    members.flatMap((owner) => candidatesIn(line, owner, members)),
    ({ owner, node }) => `${owner.file} ${node.start} ${node.kind}`,
  );
  const links: Link[] = [];
  // `any` may bring ordinary errors, which say nothing of the circle.
  for (const link of candidates.slice(0, MOST_LINKS)) {
    const { limit, syntaxError } = await whole.result(link.cut);
    if (!limit && !syntaxError) links.push(link);
  }
  return links[0] && { kind: "circle", links, edits: links[0].cut };
}
