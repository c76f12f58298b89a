// `a ?? b` compares every member of one side with every member of the other. A generic function gives both one type.

import { breakAt, freshName, nodesOf } from "../../experiments/edits.js";
import { limitsWithCode } from "../../model/limits.js";
import { inserting, replacing } from "../../source/edits.js";
import type { SyntaxNode } from "../../source/tree.js";
import { contains, descendants, isKind } from "../../source/tree.js";
import { isJavaScript, isScript } from "../../support/paths.js";
import type { FixContext, FixProposal } from "./fix.js";

const OPERATORS = { QuestionQuestionToken: "??", BarBarToken: "||" };

/** An argument is evaluated even where it is not needed, so it must do nothing. */
function isPlainValue(value: SyntaxNode): boolean {
  return [...descendants(value)].every(([node]) =>
    isKind(node, "Identifier", "ThisKeyword", "PropertyAccessExpression", "QuestionDotToken", "StringLiteral"),
  );
}

export function* genericFallback({ line, first }: FixContext): Iterable<FixProposal> {
  const { file } = line.place;
  const statement = line.code.files[file]?.statements.find((each) => contains(each, line.span));
  const takesTypes = isScript(file) && !isJavaScript(file);
  if (!statement || !takesTypes || !limitsWithCode(first.limit?.code ?? null).includes("subtypeChecks")) return;

  for (const [token, operator] of Object.entries(OPERATORS)) {
    const uses = [...nodesOf(line)].flatMap(({ owner, node }) => {
      const [value, between, fallback] = node.children;
      const isUse = owner.distance === 0 && node.kind === "BinaryExpression" && between?.kind === token;
      return isUse && value && fallback && isPlainValue(fallback) ? { value, fallback } : [];
    });
    if (uses.length === 0) continue;
    const name = freshName(line, file, "orElse");
    const newLine = breakAt(line, file, statement);
    const helper = [
      `function ${name}<T>(value: T | null | undefined, fallback: T): T {`,
      `  return value ${operator} fallback;`,
      "}",
    ];
    const calls = uses.flatMap(({ value, fallback }) => [
      inserting(file, value.start, `${name}(`),
      replacing(file, { start: value.end, end: fallback.start }, ", "),
      inserting(file, fallback.end, ")"),
    ]);
    yield {
      title: `a generic function in place of \`${operator}\``,
      edits: [...calls, inserting(file, statement.end, newLine + newLine + helper.join(newLine))],
      notes: [`${name}() gives the same value, and its two arguments must have one type.`],
    };
  }
}
