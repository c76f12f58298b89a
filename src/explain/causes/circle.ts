// The words for a circle of declarations that need each other's types.

import { targetsIn } from "../../experiments/edits.js";
import type { Line } from "../../experiments/line.js";
import { nameOfLine } from "../../model/program.js";
import type { OwnDeclaration, SyntaxNode } from "../../source/tree.js";
import { childOf, descendants } from "../../source/tree.js";
import { without } from "../../support/collections.js";
import { listOfWords, singleLine, truncate } from "../../support/text.js";
import { holdersOf, isAugmenting, isFunction, returnsIn } from "../triggers/circle.js";
import type { Link } from "../triggers/trigger.js";

/** A name may be a whole destructuring pattern, which has to fit in a sentence. */
const LONGEST_NAME = 50;

const placeOf = (line: Line, { owner }: Link, node: SyntaxNode): string => nameOfLine(line.placeOf(owner.file, node));

/** A callback goes by the property that it is given as. */
export function nameOfLink(line: Line, link: Link): string {
  const { owner, node } = link;
  const [, [parent] = []] = [...descendants(owner.node)].find(([inner]) => inner === node) ?? [];
  const name = childOf(node, "name") ?? (parent?.kind === "PropertyAssignment" ? childOf(parent, "name") : undefined);
  return name
    ? truncate(singleLine(line.textOf(owner.file, name)), LONGEST_NAME)
    : `the function at ${placeOf(line, link, node)}`;
}

const namesOf = (declarations: OwnDeclaration[]): string => listOfWords(declarations.flatMap(({ name }) => name ?? []));

function describeAlias(line: Line, link: Link, others: OwnDeclaration[]): string {
  const { owner, node } = link;
  const name = nameOfLink(line, link);
  const targets = targetsIn(line, node);
  if (others.length > 0) return `${name} is defined by ${namesOf(others)}`;
  if (!targets.includes(owner)) return `${name} is defined by ${namesOf(targets)}`;
  const holders = namesOf(holdersOf(line, node, [owner]));
  return `${name} names itself${holders && ` in the type arguments of ${holders}`}`;
}

function describeLink(line: Line, link: Link, links: Link[]): string {
  const { owner, node } = link;
  const name = nameOfLink(line, link);
  const written = childOf(node, "type");
  const named = targetsIn(line, written ?? node).filter((target) => links.some((other) => other.owner === target));
  if (node.kind === "TypeAliasDeclaration") return describeAlias(line, link, without(named, [owner]));
  if (written) return `${name} is annotated with a type that names ${namesOf(named) || "another on the circle"}`;

  const [returned, another] = isFunction(node) ? returnsIn(node) : [];
  const source = returned && !another ? `the \`return\` at ${placeOf(line, link, returned)}` : "its code";
  const uses = named.length > 0 ? `, which uses ${namesOf(named)}` : "";
  return `${name} infers its ${isFunction(node) ? "return " : ""}type from ${source}${uses}`;
}

/** No name in the user's code shows these steps. One counts only if the circle ended when what it names was cut. */
function describeAugmentations(line: Line, links: Link[]): string[] {
  return line.code.declarations.flatMap((declaration) => {
    const { name, file, node } = declaration;
    const named = targetsIn(line, node).filter((target) => links.some(({ owner }) => owner === target));
    if (!isAugmenting(line, declaration) || named.length === 0) return [];
    return `What you add to ${name}, at ${nameOfLine(line.placeOf(file, node))}, lets a package's types lead back to ${namesOf(named)}.`;
  });
}

export function describeCircle(line: Line, links: Link[]): string[] {
  const steps = links.map((link) => describeLink(line, link, links));
  return [`Each type is needed before it is known: ${steps.join("; ")}.`, ...describeAugmentations(line, links)];
}
