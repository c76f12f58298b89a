// The compiler keeps what it has learnt of a type that has a name, and works an unnamed one out each time.

import { breakAt, freshName, isOwnFile, nodesOf } from "../../experiments/edits.js";
import type { Span } from "../../model/program.js";
import { inserting, replacing } from "../../source/edits.js";
import { childOf, childrenOf, contains, descendants } from "../../source/tree.js";
import { groupBy } from "../../support/collections.js";
import { isJavaScript } from "../../support/paths.js";
import { singleLine } from "../../support/text.js";
import type { FixContext, FixProposal } from "./fix.js";

const MOST_TRIED = 4;

export function* intersectionInterface({ line }: FixContext): Iterable<FixProposal> {
  const byAlias = line.code.declarations.flatMap(({ file, node, name }) => {
    const body =
      node.kind === "TypeAliasDeclaration" && !node.isInComment && isOwnFile(line, file)
        ? childOf(node, "type")
        : undefined;
    if (body?.kind !== "IntersectionType") return [];
    const read = (span: Span): string => line.textOf(file, span);
    const bases = body.children.filter(({ kind }) => kind === "TypeReference");
    const literals = body.children.filter(({ kind }) => kind === "TypeLiteral");
    if (bases.length + literals.length < body.children.length || bases.length === 0 || literals.length > 1) return [];
    const head = read({ start: node.start, end: body.start })
      .replace(/\btype\b/, "interface")
      .replace(/\s*=\s*$/, "");
    return {
      name,
      edit: replacing(file, node, `${head} extends ${bases.map(read).join(", ")} ${literals.map(read)[0] ?? "{}"}`),
    };
  });
  const notes = ["It has the same members."];
  if (byAlias.length > 1)
    yield { title: "interfaces in place of the intersections", edits: byAlias.map(({ edit }) => edit), notes };
  for (const { name, edit } of byAlias.slice(0, MOST_TRIED))
    yield { title: `an interface in place of the intersection ${name}`, edits: [edit], notes };
}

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
