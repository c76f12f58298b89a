// What each statement costs on a native compiler. Its API does not count while it looks for errors, but it does count
// while it gives the types of nodes. That is nearly the same work, without the comparisons that only find errors.

import type { LineCost } from "../../../model/readings.js";
import { totalOf } from "../../../model/readings.js";
import type { Node, OpenProgram, SourceFile } from "../../../source/open-program.js";
import { linesOf } from "../../../support/text.js";
import { STATEMENT_HOLDERS } from "../../gauges/statements.js";
import type { CheckedFile } from "../project-protocol.js";

/** The nodes of each statement, without those of the statements inside it. */
function nodesByStatement({ kinds }: OpenProgram, source: SourceFile): Map<Node, Node[]> {
  const holders = new Set(STATEMENT_HOLDERS.map((name) => kinds[name]));
  const statements = new Map<Node, Node[]>();
  // No recursion, as a long chain of operators is a very deep tree.
  const waiting: { node: Node; nodes?: Node[] }[] = [{ node: source, nodes: [] }];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { node, nodes = [] } = next;
    if (node.kind === kinds.ImportDeclaration) continue;
    if (!next.nodes) statements.set(node, nodes);
    if (node.kind !== kinds.SourceFile && node.kind !== kinds.EndOfFile) nodes.push(node);
    const children: Node[] = [];
    node.forEachChild((child) => void children.push(child));
    for (const child of children.reverse())
      waiting.push({ node: child, nodes: holders.has(node.kind) ? undefined : nodes });
  }
  return statements;
}

/** 7.0 has no statistics, and gives no costs. */
export function countStatements(program: OpenProgram, file: string): CheckedFile {
  const nothing = { diagnostics: [], hiddenErrors: [], readings: [], costs: [], fileCosts: [], milliseconds: 0 };
  const { countAfter } = program;
  const source = program.sourceFile(file);
  if (!countAfter) return { ...nothing, instantiations: null };

  let count = countAfter([]);
  const costs: LineCost[] = [];
  let line = 1;
  let offset = 0;
  for (const [statement, nodes] of source ? nodesByStatement(program, source) : []) {
    const start = Math.max(offset, statement.getStart());
    line += linesOf(source?.text.slice(offset, start) ?? "").length - 1;
    offset = start;
    const started = performance.now();
    const instantiations = countAfter(nodes) - count;
    count += instantiations;
    costs.push({ file, line, instantiations, milliseconds: performance.now() - started, stack: [] });
  }
  const total = totalOf(costs);
  return {
    ...nothing,
    milliseconds: total.milliseconds,
    instantiations: count,
    costs: costs.filter(({ instantiations }) => instantiations > 0),
    fileCosts: [{ file, ...total }],
  };
}
