// Control flow is followed within one function, so a run of plain statements can move into a function of its own.

import { breakAt, freshName } from "../../experiments/edits.js";
import { limitsWithCode } from "../../model/limits.js";
import { inserting } from "../../source/edits.js";
import type { SyntaxNode } from "../../source/tree.js";
import { isKind } from "../../source/tree.js";
import { chunk } from "../../support/collections.js";
import { plural } from "../../support/text.js";
import type { FixContext, FixProposal } from "./fix.js";

/** The compiler follows control flow 2,000 steps back, and a statement with a branch takes several. */
const MOST_IN_A_PART = 400;
/** A shorter run would add a function, and save next to nothing. */
const FEWEST_IN_A_PART = 40;
const TIED_TO_ITS_FUNCTION = /\b(?:return|break|continue|await|yield|var)\b/;

export function* bodyInParts({ line, first }: FixContext): Iterable<FixProposal> {
  if (!limitsWithCode(first.limit?.code ?? null).includes("flowDepth")) return;
  const { file } = line.place;
  const runs: SyntaxNode[][] = [[]];
  for (const statement of line.code.body) {
    const canMove =
      isKind(statement, "ExpressionStatement", "IfStatement") &&
      !TIED_TO_ITS_FUNCTION.test(line.textOf(file, statement));
    if (canMove) runs.at(-1)?.push(statement);
    else runs.push([]);
  }
  const groups = runs.flatMap((run) => chunk(run, MOST_IN_A_PART)).filter(({ length }) => length >= FEWEST_IN_A_PART);
  const edits = groups.flatMap((group, index) => {
    const [start, end] = [group[0], group.at(-1)] as [SyntaxNode, SyntaxNode];
    const [name, newLine] = [freshName(line, file, `part${index + 1}`), breakAt(line, file, start)];
    return [
      inserting(file, start.start, `const ${name} = () => {${newLine}`),
      inserting(file, end.end, `${newLine}};${newLine}${name}();`),
    ];
  });
  if (edits.length > 0)
    yield {
      title: `the body in ${plural(groups.length, "function")}`,
      edits,
      notes: ["The same statements run, in the same order."],
    };
}
