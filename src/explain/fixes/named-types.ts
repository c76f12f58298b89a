// The compiler keeps what it has learnt of a type that has a name, and works an unnamed one out each time.

import { breakAt, freshName, nodesOf } from "../../experiments/edits.js";
import type { Span } from "../../model/program.js";
import { inserting, replacing } from "../../source/edits.js";
import { childOf, childrenOf, contains, descendants } from "../../source/tree.js";
import { groupBy } from "../../support/collections.js";
import { isJavaScript } from "../../support/paths.js";
import { singleLine } from "../../support/text.js";
import type { FixContext, FixProposal } from "./fix.js";

/** Each try may cost as much as the slow line does. */
const MOST_TRIED = 4;

export function* namedConditional({ line }: FixContext): Iterable<FixProposal> {
  const unnamed = [...nodesOf(line)].filter(
    ({ owner, node, above }) =>
      node.kind === "ConditionalType" &&
      !isJavaScript(owner.file) &&
      above[0]?.kind !== "TypeAliasDeclaration" &&
      !above.some(({ kind }) => kind === "ConditionalType"),
  );
  const alike = groupBy(unnamed, ({ owner, node }) => `${owner.file} ${singleLine(line.textOf(owner.file, node))}`);
  for (const uses of [...alike.values()].slice(0, MOST_TRIED)) {
    const [{ owner, node, above }] = uses as [(typeof uses)[number]];
    const { file } = owner;
    const read = (span: Span | undefined): string => (span ? line.textOf(file, span) : "");
    const words = [...descendants(node)].map(([inner]) => read(inner));
    const parameters = above
      .toReversed()
      .flatMap((outer) => childrenOf(outer, "typeParameters"))
      .filter((parameter) => words.includes(read(childOf(parameter, "name"))));
    const generic = (texts: string[]): string => (texts.length > 0 ? `<${texts.join(", ")}>` : "");
    const declared = parameters.map((parameter) =>
      read({
        start: (childOf(parameter, "name") ?? parameter).start,
        end: (childOf(parameter, "constraint") ?? childOf(parameter, "name") ?? parameter).end,
      }),
    );
    const name = freshName(line, file, `${(owner.name ?? "").replace(/^./, (first) => first.toUpperCase())}Result`);
    const top = line.code.files[file]?.statements.find((statement) => contains(statement, node));
    if (!top) continue;
    const reference = name + generic(parameters.map((parameter) => read(childOf(parameter, "name"))));
    const alias = inserting(
      file,
      top.end,
      `${breakAt(line, file, top)}type ${name}${generic(declared)} = ${read(node)};`,
    );
    yield {
      title: "a name for the conditional type",
      edits: [...uses.map((use) => replacing(file, use.node, reference)), alias],
      notes: ["It is the same type."],
    };
  }
}
