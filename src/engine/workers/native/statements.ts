// What each statement costs on a native compiler. Its API does not count while it looks for errors, but it does count
// while it gives the types of nodes. That is nearly the same work, without the comparisons that only find errors.

import type { CheckedFile } from "../../../check/project-protocol.js";
import type { LineCost } from "../../../model/readings.js";
import type { Node, OpenProgram, SourceFile } from "../../../source/open-program.js";
import type { Kind } from "../../../source/tree.js";
import { getOrCreate, sumOf } from "../../../support/collections.js";
import { lineAt } from "../../../support/text.js";
import { STATEMENT_HOLDERS } from "../../gauges/statements.js";

/** Each answer is sent and decoded, which takes longer than the check. So only nodes that can cost anything are asked. */
const COSTLY_KINDS: Kind[] = [
  "CallExpression",
  "NewExpression",
  "TaggedTemplateExpression",
  "JsxElement",
  "JsxSelfClosingElement",
  "AsExpression",
  "SatisfiesExpression",
  "AwaitExpression",
  "BindingElement",
  "TypeReference",
  "ExpressionWithTypeArguments",
  "ImportType",
  "IndexedAccessType",
  "ConditionalType",
  "TypeOperator",
  "TypeQuery",
];
/** The outermost of a chain stands for all of it. */
const ACCESS_KINDS: Kind[] = ["PropertyAccessExpression", "ElementAccessExpression"];

/** The costly nodes of each statement, without those of the statements inside it. */
function nodesByStatement({ kinds }: OpenProgram, source: SourceFile): Map<Node, Node[]> {
  const numbersOf = (names: readonly Kind[]): Set<number> => new Set(names.map((name) => kinds[name]));
  const holders = numbersOf(STATEMENT_HOLDERS);
  const costly = numbersOf(COSTLY_KINDS);
  const accesses = numbersOf(ACCESS_KINDS);

  const statements = new Map<Node, Node[]>();
  // No recursion, as a long chain of operators is a very deep tree.
  const waiting: { node: Node; statement: Node }[] = [{ node: source, statement: source }];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { node, statement } = next;
    const children: Node[] = [];
    node.forEachChild((child) => void children.push(child));
    const isChain = accesses.has(node.kind) || node.kind === kinds.CallExpression;
    for (const child of children) {
      const isWanted = costly.has(child.kind) || (accesses.has(child.kind) && !(isChain && child === children[0]));
      if (isWanted) getOrCreate(statements, statement, () => []).push(child);
    }
    for (const child of children.reverse())
      waiting.push({ node: child, statement: holders.has(node.kind) ? child : statement });
  }
  return statements;
}

/** 7.0 has no statistics, and gives no costs. Statements are counted together, so only a file has a time. */
export function countStatements(program: OpenProgram, file: string): CheckedFile {
  const nothing = { diagnostics: [], hiddenErrors: [], readings: [], costs: [], fileCosts: [], milliseconds: 0 };
  if (!program.countsAround) return { ...nothing, instantiations: null };
  const source = program.sourceFile(file);
  const statements = source ? [...nodesByStatement(program, source)] : [];
  statements.sort(([a], [b]) => a.pos - b.pos);

  const started = performance.now();
  const counts = program.countsAround(statements.map(([, nodes]) => nodes));
  const milliseconds = performance.now() - started;

  const costs: LineCost[] = [];
  const text = source?.text ?? "";
  for (const [index, [statement]] of statements.entries()) {
    const instantiations = (counts[index + 1] as number) - (counts[index] as number);
    if (instantiations === 0) continue;
    const line = lineAt(text, statement.getStart());
    const lineCount = lineAt(text, statement.end) - line + 1;
    costs.push({ file, line, lineCount, instantiations, milliseconds: 0, stack: [] });
  }
  const fileCost = { file, milliseconds, instantiations: sumOf(costs.map((cost) => cost.instantiations)) };
  return { ...nothing, milliseconds, instantiations: counts.at(-1) ?? null, costs, fileCosts: [fileCost] };
}
