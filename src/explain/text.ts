import type { ChalkInstance } from "chalk";
import { textOf } from "../compilers/syntax.js";
import { growthOf } from "../model/growth.js";
import { depthText, limitText } from "../model/outcomes.js";
import type { Result } from "../model/report.js";
import { resultId } from "../model/results.js";
import { displayPath } from "../support/paths.js";
import { lineAt, singleLine } from "../support/text.js";
import { isAtLeast } from "../support/versions.js";
import type { Explanation } from "./explain.js";
import { type Call, eagerCalls, isHeld, type Position, type RecursionAnalysis } from "./recursion.js";

const WIDTH = 80;
const MOST_FRAMES = 12;

const POSITIONS: Record<Position, string> = {
  tail: "in tail position",
  deferred: "deferred inside an object type",
  "tuple spread": "held by a tuple spread",
  "template literal": "held by a template literal",
  union: "held by a union",
  intersection: "held by an intersection",
  "type argument": "held by a type argument",
  "interface argument": "a type argument of an interface",
  element: "an element of an array or tuple",
  condition: "held by the condition that tests it",
  "indexed object": "held by an object type that is indexed at once",
  "indexed access": "held by an indexed access",
  operator: "held by a type operator",
};

function paragraph(text: string, first = "", rest = first): string {
  const lines = singleLine(text).match(new RegExp(`\\S.{0,${WIDTH - rest.length - 1}}(?=\\s|$)|\\S+`, "g")) ?? [];
  return lines.map((line, index) => (index === 0 ? first : rest) + line).join("\n");
}

function frame({ outline }: RecursionAnalysis, { from, node, position }: Call, paint: ChalkInstance): string {
  const source = outline.files[from.file]?.text ?? "";
  const number = lineAt(source, node.start);
  const lineStart = source.lastIndexOf("\n", node.start - 1) + 1;
  const line = (source.split("\n")[number - 1] ?? "").trimEnd().replace(/\p{Cc}/gu, " ");
  const gutter = `  ${" ".repeat(`${number}`.length)} │ `;
  // A long line is cut to the part around the call.
  const room = WIDTH - gutter.length - 2;
  const column = node.start - lineStart;
  const skipped = Math.max(0, Math.min(column - 30, line.length - room));
  const shown =
    (skipped > 0 ? "…" : "") + line.slice(skipped, skipped + room) + (line.length > skipped + room ? "…" : "");
  const offset = column - skipped + Number(skipped > 0);
  const marks = "^".repeat(Math.max(1, Math.min(node.end - node.start, shown.length - offset)));
  return [
    `  ${singleLine(displayPath(from.file))}:${number}:${column + 1}, in ${from.name ?? "a declaration"}: ${paint.bold(POSITIONS[position])}`,
    `  ${number} │ ${shown}`,
    gutter + " ".repeat(offset) + paint.yellow(marks),
  ].join("\n");
}

function callSection({ analysis, result }: Explanation, paint: ChalkInstance): string {
  if (!analysis) return "The bundled compiler could not read the type's source.";
  // A library has many recursive types. Those that the diagnostic names come first.
  const weight = (call: Call): number =>
    2 * Number(result.failure?.message.includes(`'${call.from.name}'`) ?? false) + Number(isHeld(call));
  const calls = analysis.calls.toSorted((a, b) => weight(b) - weight(a));
  if (calls.length === 0)
    return paragraph(
      "There is no recursive call in the type's own source: its depth comes from its input, or from a type of the standard library.",
    );
  const more = calls.length > MOST_FRAMES ? [`  and ${calls.length - MOST_FRAMES} more`] : [];
  const frames = calls.slice(0, MOST_FRAMES).map((call) => frame(analysis, call, paint));
  return `${paint.bold("Recursive calls")}\n${[...frames, ...more].join("\n\n")}`;
}

function circularAdvice(analysis: RecursionAnalysis, compiler: string): string[] {
  const eager = eagerCalls(analysis.calls, isAtLeast(compiler, "3.7"));
  const named = eager.map(({ from, node, position }) => {
    const line = lineAt(analysis.outline.files[from.file]?.text ?? "", node.start);
    const where = `in ${from.name} (line ${line}, ${POSITIONS[position]})`;
    return `The reference \`${textOf(analysis.outline, from, node)}\` ${where} is evaluated eagerly.`;
  });
  const isConditional = eager.some(({ above }) => above.some(({ kind }) => kind === "ConditionalType"));
  const deferring = isAtLeast(compiler, "3.7")
    ? "an interface, an object literal ({ [key: string]: T } in place of Record<string, T>) or an array literal (T[])"
    : "an interface or an object literal; array and tuple literals defer it too from 3.7";
  return [
    ...(named.length > 0 ? named : ["The syntax does not show which reference is evaluated eagerly."]),
    `The usual way out is to put the reference where evaluation is deferred, with nothing indexing it at once: in ${deferring}.`,
    ...(isConditional && !isAtLeast(compiler, "4.1") ? ["A conditional type may call itself directly from 4.1."] : []),
  ];
}

function advice({ result, analysis, refusal }: Explanation): string[] {
  const { failure, compiler } = result;
  if (refusal?.isFutile) return [`An accumulator would not help: ${refusal.message}.`];
  if (refusal) return [`There is no accumulator version to offer: ${refusal.message}.`];
  if (!analysis || analysis.calls.length === 0) return [];
  if (failure?.outcome === "circular") return circularAdvice(analysis, compiler);
  const { calls } = analysis;
  if (calls.every(({ position }) => position === "tail")) {
    return ["Every recursive call is in tail position already, so an accumulator would not help."];
  }
  if (!calls.some(isHeld)) {
    return [
      "An accumulator would not help: the recursion is lazy, so there is no waiting call to turn into a tail call.",
    ];
  }
  return failure ? ["An accumulator would not help: it lifts only the limit on nested instantiations."] : [];
}

function rewriteSection(
  original: Result,
  { code, result }: NonNullable<Explanation["rewrite"]>,
  paint: ChalkInstance,
): string[] {
  const limits = [original, result].map(({ deepest, failure }) => depthText(deepest, failure?.outcome)).join(" → ");
  const beyond = result.verified
    ? `and the pattern's \`equals\` at the depths probed beyond, up to ${result.deepest}`
    : "and resolves beyond, unverified, as the pattern has no `equals`";
  return [
    paint.bold(`With an accumulator: ${limits}`),
    code.trimEnd().replace(/^(?=.)/gm, "  "),
    paragraph(
      `Proved by measuring: it gives the original's result at every depth from 1 to ${original.deepest}, ${beyond}. ` +
        "The proof covers the pattern's inputs only.",
    ),
  ];
}

export function explanationText(explanation: Explanation, paint: ChalkInstance): string {
  const { result, cause, rewrite } = explanation;
  const { failure, deepest, compiler } = result;
  const blocks = [
    paint.bold(singleLine(`${resultId(result)} on TypeScript ${compiler}: ${limitText(deepest, failure?.outcome)}`)),
  ];
  if (failure && cause) {
    const growth = growthOf(result.probes);
    const evidence = [
      `Depth ${failure.depth} fails${failure.stage ? ` in its ${failure.stage}` : ""}${failure.code ? ` with TS${failure.code}` : ""}: ${failure.message}`,
      ...cause.evidence,
      ...(growth ? [`The cost in instantiations is ${growth}.`] : []),
    ];
    const heading = cause.limit ? `The limit: ${cause.limit}` : "The limit: the evidence does not decide";
    blocks.push([paint.bold(heading), ...evidence.map((line) => paragraph(line, "  - ", "    "))].join("\n"));
  } else {
    blocks.push("No limit was hit: it resolves at the ceiling. --max-depth raises that.");
  }
  blocks.push(callSection(explanation, paint));
  blocks.push(
    ...(rewrite ? rewriteSection(result, rewrite, paint) : advice(explanation).map((line) => paragraph(line))),
  );
  return `${blocks.join("\n\n")}\n`;
}
