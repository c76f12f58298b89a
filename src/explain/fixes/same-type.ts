// A type is known to fit itself at once. So where a value is compared with another type, either side gets the other's.

import { importing, isOwnFile, nodesOf, targetsIn } from "../../experiments/edits.js";
import type { Line } from "../../experiments/line.js";
import type { FileEdit } from "../../source/edits.js";
import { editsTo, replacing, shifted } from "../../source/edits.js";
import type { TypeQuestion } from "../../source/questions.js";
import type { SyntaxNode } from "../../source/tree.js";
import { childOf, childrenOf, descendants, isKind } from "../../source/tree.js";
import { uniqueBy } from "../../support/collections.js";
import { isJavaScript, isScript } from "../../support/paths.js";
import { singleLine, truncate } from "../../support/text.js";
import { isFunction } from "../triggers/circle.js";
import type { FixContext, FixProposal } from "./fix.js";

/** A try that does not help costs as much as the line. */
const MOST_TRIED = 4;
/** The point is to use a name that the other side has. A longer type is an expansion, and no easier to compare. */
const LONGEST_TYPE = 80;

/** An expression of the statement that has to fit a type. */
interface Value {
  node: SyntaxNode;
  above: SyntaxNode[];
}

/** A declaration of the user's, and how to ask for the type on the other side. */
interface Side {
  file: string;
  declaration: SyntaxNode;
  value: SyntaxNode;
  asks: Pick<TypeQuestion, "asks" | "member">;
}

function isCompared({ node, above: [parent] }: Value): boolean {
  if (!parent || !isKind(node, "Identifier", "PropertyAccessExpression", "CallExpression")) return false;
  if (node.role === "arguments") return true;
  if (node.role === "initializer" || node.role === "body")
    return parent.kind === "PropertyAssignment" || childOf(parent, "type") !== undefined;
  return isKind(parent, "ReturnStatement", "JsxExpression", "JsxSpreadAttribute", "SpreadAssignment");
}

/** They are found by name alone. An edit to the wrong one does not help, and is dropped. */
function declarationsOfValue(line: Line, { node }: Value): Side[] {
  const nameNode = node.kind === "PropertyAccessExpression" ? childOf(node, "name") : node;
  const name = nameNode?.kind === "Identifier" ? line.textOf(line.place.file, nameNode) : undefined;
  return [...nodesOf(line)].flatMap(({ owner: { file }, node: declaration }): Side[] => {
    const mayDeclare =
      nameNode === node
        ? isKind(declaration, "Parameter", "VariableDeclaration")
        : isKind(declaration, "PropertySignature", "PropertyDeclaration", "Parameter");
    const declared = mayDeclare ? childOf(declaration, "name") : undefined;
    return declared && line.textOf(file, declared) === name
      ? [{ file, declaration, value: node, asks: { asks: "expected" } }]
      : [];
  });
}

/** The parameter, the variable or the function whose type a value has to fit. */
function declarationsOfExpected(line: Line, { node, above }: Value): Side[] {
  const [parent] = above as [SyntaxNode];
  const side = (file: string, declaration: SyntaxNode | undefined): Side[] =>
    declaration && isOwnFile(line, file) ? [{ file, declaration, value: node, asks: { asks: "value" } }] : [];
  if (node.role !== "arguments")
    return side(line.place.file, parent.kind === "ReturnStatement" ? above.find(isFunction) : parent);

  const position = childrenOf(parent, "arguments").indexOf(node);
  const callee = childOf(parent, "expression");
  return (callee?.kind === "Identifier" ? targetsIn(line, callee) : []).flatMap((target) => {
    const [holder] = [...descendants(target.node)].find(([inner]) => isFunction(inner)) ?? [];
    return side(target.file, holder && childrenOf(holder, "parameters")[position]);
  });
}

/** Where the cause is one property, it is that property's type which is compared with another of the same name. */
function declarationsOfCause({ line, trigger }: FixContext, values: Value[]): Side[] {
  const items = trigger?.kind === "items" ? trigger.items : [];
  return items.flatMap(({ part: { file }, node: declaration }) => {
    const name = childOf(declaration, "name");
    if (!name || !isKind(declaration, "PropertySignature", "PropertyDeclaration") || !isOwnFile(line, file)) return [];
    const member = line.textOf(file, name);
    return values.map(({ node }): Side => ({ file, declaration, value: node, asks: { asks: "expected", member } }));
  });
}

async function proposalFor({ line, experiments }: FixContext, side: Side): Promise<FixProposal | undefined> {
  const { file, declaration, value, asks } = side;
  const written = childOf(declaration, "type") as SyntaxNode;
  // With `unknown` on this side, the other is found without the comparison, and has nothing of this one in it.
  const cut: FileEdit[] = [replacing(file, written, "unknown")];
  const own = line.place.file;
  const writtenAt = { file, ...shifted(declaration, cut) };
  const [types = []] = await experiments.askTypes(cut, [
    { file: own, ...shifted(value, editsTo(own, cut)), ...asks, writtenAt },
  ]);

  const old = singleLine(line.textOf(file, written));
  const other = types.find(({ text }) => text.length <= LONGEST_TYPE && /^(?:[\w$]+\.)*[A-Z]/.test(text));
  if (!other || other.text === old) return undefined;
  const name = childOf(declaration, "name");
  return {
    title: `${other.text} in place of ${truncate(old, LONGEST_TYPE)}${name ? ` for ${line.textOf(file, name)}` : ""}`,
    edits: [replacing(file, written, other.text), ...importing(line, file, other.imports)],
    notes: [
      "Both sides then have the same type, so the compiler need not compare them. See that it is the type that you mean.",
    ],
  };
}

export async function* sameType(context: FixContext): AsyncIterable<FixProposal> {
  const { line, first } = context;
  if (first.limit?.outcome === "circular") return;
  const values = [...nodesOf(line)].filter((found) => found.owner.distance === 0 && isCompared(found));
  const sides = [
    ...declarationsOfCause(context, values),
    ...values.flatMap((value) => declarationsOfValue(line, value)),
    ...values.flatMap((value) => declarationsOfExpected(line, value)),
  ].filter(({ file, declaration }) => {
    const type = childOf(declaration, "type");
    return isScript(file) && !isJavaScript(file) && type?.kind === "TypeReference";
  });
  const different = uniqueBy(sides, ({ file, declaration, value }) => `${file} ${declaration.start} ${value.start}`);
  for (const side of different.slice(0, MOST_TRIED)) {
    const proposal = await proposalFor(context, side);
    if (proposal) yield proposal;
  }
}
