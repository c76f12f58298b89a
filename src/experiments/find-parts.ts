// Finds the parts of a line. Each kind only proposes edits, and the compiler decides what they show.

import path from "node:path";
import type { OwnDeclaration, SyntaxNode } from "../source/tree.js";
import { childOf, childrenOf, descendants, isKind } from "../source/tree.js";
import { getOrCreate, groupBy, uniqueBy } from "../support/collections.js";
import { singleLine, truncate } from "../support/text.js";
import { isOwnFile } from "./edits.js";
import type { Inliner } from "./likeness.js";
import { keyOf } from "./likeness.js";
import type { Line } from "./line.js";
import type { List } from "./lists.js";
import { isOfCalls } from "./lists.js";
import type { Part, Shape, Surroundings } from "./part.js";
import { nounOf } from "./part.js";
import { itemsAt, shapeOfList } from "./parts/items.js";
import { levelsAt } from "./parts/levels.js";
import { segmentsAt } from "./parts/segments.js";

const KINDS: ((node: SyntaxNode, around: Surroundings) => Shape[])[] = [itemsAt, levelsAt, segmentsAt];

export interface FoundPart extends Part {
  declaration: OwnDeclaration;
  /** It lies inside an item of another part, or inside a callback. */
  isInner: boolean;
}

/** A generic type's tests and parameters are its logic, and not what it is given. */
function isLogic(node: SyntaxNode, above: SyntaxNode[], text: string): boolean {
  if (above.some((outer) => isKind(outer, "ConditionalType", "TypeParameter"))) return true;
  const parameters = [node, ...above]
    .flatMap((outer) => childrenOf(outer, "typeParameters"))
    .map(({ children: [name] }) => text.slice(name?.start, name?.end));
  const words = text.slice(node.start, node.end).match(/[\w$]+/g) ?? [];
  return (
    isKind(
      node,
      "UnionType",
      "IntersectionType",
      "TupleType",
      "TypeLiteral",
      "InterfaceDeclaration",
      "ClassDeclaration",
    ) && words.some((word) => parameters.includes(word))
  );
}

function inlinerFor({ code }: Line): Inliner {
  return ({ refersTo: [position] = [] }) => {
    const { file = "", node } = code.declarations[position ?? -1] ?? {};
    const text = code.files[file]?.text ?? "";
    if (!node || childOf(node, "typeParameters")) return undefined;
    if (node.kind === "InterfaceDeclaration") {
      const children = childrenOf(node, "members");
      const start = text.lastIndexOf("{", children[0]?.start ?? node.end);
      return { node: { ...node, kind: "TypeLiteral", start, children }, text };
    }
    const variable = node.kind === "VariableStatement" ? node.children.at(-1)?.children[0] : undefined;
    const body = variable
      ? childOf(variable, "initializer")
      : node.kind === "TypeAliasDeclaration"
        ? childOf(node, "type")
        : undefined;
    return body && { node: body, text };
  };
}

function mentionTest(line: Line, file: string): Surroundings["isMentioned"] {
  const words = groupBy(
    line.code.declarations.flatMap((declaration) =>
      [...line.textOf(declaration.file, declaration.node).matchAll(/[\w$]+/g)].map((match) => ({
        word: match[0],
        file: declaration.file,
        at: declaration.node.start + match.index,
      })),
    ),
    ({ word }) => word,
  );
  return (word, { start, end }) =>
    words.get(word)?.some((use) => use.file !== file || use.at < start || use.at >= end) ?? false;
}

function nameOf(line: Line, declaration: OwnDeclaration, shape: Shape, above: SyntaxNode[]): string {
  const { kind, node } = shape;
  const { file, name, distance } = declaration;
  const keys = above
    .flatMap((outer) => (isKind(outer, "PropertyAssignment", "PropertySignature") && keyOf(outer)) || [])
    .reverse();
  const owner = [name ?? [], ...keys.map((key) => line.textOf(file, key).replace(/["']/g, ""))]
    .flat()
    .slice(-3)
    .join(".");
  const ofOwner = owner && ` of ${owner}`;
  const call = above.find((outer) => isKind(outer, "CallExpression", "PropertyAssignment"));
  const callee = isKind(call, "CallExpression")
    ? /[\w$]+$/.exec(line.textOf(file, call?.children[0] as SyntaxNode))?.[0]
    : undefined;
  const isWhole =
    above.filter((outer) => isKind(outer, "CallExpression") && outer.role !== "expression").length <= 1 &&
    call?.role !== "expression" &&
    (name || keys.length > 0);
  const tag = [node, ...above].find((outer) =>
    isKind(outer, "JsxOpeningElement", "JsxSelfClosingElement", "JsxElement"),
  );
  const subject = (): string => {
    if (kind === "segments") return ` of "${truncate(singleLine(line.textOf(file, node).slice(1, -1)), 24)}"`;
    if (kind === "attributes" || kind === "children")
      return ` of ${/^<[\w.$-]*/.exec(line.textOf(file, tag ?? node))?.[0]}>`;
    if (isOfCalls(shape)) return distance === 0 && keys.length === 0 ? "" : ofOwner;
    return callee && !isWhole ? ` in ${callee}()${distance > 0 ? ofOwner : ""}` : ofOwner;
  };
  return `${nounOf(shape)}${subject()}${distance === 0 ? "" : `, ${path.basename(file)}:${line.placeOf(file, node).line}`}`;
}

/** The outer parts first, and of those the nearest to the line. Lists of one item count too. */
export function partsOf(line: Line): FoundPart[] {
  const inline = inlinerFor(line);
  const mentions = new Map<string, Surroundings["isMentioned"]>();
  const surroundings = (file: string, above: SyntaxNode[]): Surroundings => ({
    text: line.code.files[file]?.text ?? "",
    above,
    inline,
    isMentioned: getOrCreate(mentions, file, () => mentionTest(line, file)),
  });
  const parts = line.code.declarations.flatMap((declaration) => {
    const found: FoundPart[] = [];
    for (const [node, above] of descendants(declaration.node)) {
      const around = surroundings(declaration.file, above);
      const isIdle =
        declaration.distance > 0 &&
        above.some((outer, at) => (above[at - 1] ?? node).role === "body" && childOf(outer, "type"));
      const shapes = isIdle ? [] : KINDS.flatMap((kind) => kind(node, around));
      if (shapes.length === 0 || isLogic(node, above, around.text)) continue;
      const isInner =
        above.some((outer) => isKind(outer, "ArrowFunction", "FunctionExpression", "MethodDeclaration")) ||
        found.some(
          ({ list }) =>
            list &&
            list.items.length > 1 &&
            list.items.some(({ start, end }) => start <= node.start && node.end <= end),
        );
      for (const shape of shapes)
        found.push({
          ...shape,
          file: declaration.file,
          declaration,
          isInner,
          name: nameOf(line, declaration, shape, above),
        });
    }
    return found;
  });

  const [statement] = line.code.declarations;
  const [first, ...rest] = line.code.body;
  if (statement && first) {
    const list: List = { kind: "statements", node: first, items: rest.slice(0, -1) };
    const last = line.textOf(statement.file, list.items.at(-1) as SyntaxNode);
    const shape = shapeOfList(list, surroundings(statement.file, []), [{ write: () => last }]);
    parts.unshift({
      ...shape,
      size: line.code.body.length,
      resizers: [{ edits: (size) => shape.resizers[0]?.edits(Math.max(0, size - 2)) ?? [] }],
      list: undefined,
      file: statement.file,
      declaration: statement,
      isInner: false,
      name: "statements of its body",
    });
  }
  const distinct = uniqueBy(parts, (part) => `${part.file} ${part.node.start} ${part.node.end} ${nounOf(part)}`);
  for (const alike of groupBy(distinct, ({ name }) => name).values())
    for (const [index, part] of alike.entries()) if (index > 0) part.name += ` (${index + 1})`;
  return distinct.sort(
    (a, b) =>
      Number(a.isInner) - Number(b.isInner) ||
      (a.isInner ? b.size - a.size : 0) ||
      a.declaration.distance - b.declaration.distance,
  );
}

/** Those that a user would add to: what repeats, and the one list of a declaration that has nothing else. */
export function growingParts(line: Line): FoundPart[] {
  const parts = partsOf(line).filter((part) => part.kind !== "chain" && isOwnFile(line, part.file));
  const repeats = ({ size, isInner, kind }: FoundPart): boolean => size >= (isInner && kind !== "calls" ? 3 : 2);
  const isOnly = ({ declaration, kind, isInner }: FoundPart): boolean =>
    !isInner && kind !== "calls" && !parts.some((other) => other.declaration === declaration && repeats(other));
  return parts.filter((part) => repeats(part) || isOnly(part));
}
