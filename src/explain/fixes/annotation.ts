// A callback with no return type is inferred from its body, which may need the very value that it is part of.

import type { Line } from "../../experiments/line.js";
import { unique } from "../../support/collections.js";
import { isRelativeSpecifier } from "../../support/paths.js";
import { hasTokens, specifiersIn } from "../../support/tokens.js";
import { childOf } from "../../syntax/tree.js";
import { unlessSilent } from "../../workers/process.js";
import { targetsIn } from "../triggers/cycles.js";
import { nodesOf } from "../triggers/trigger.js";
import type { Proposal, Situation } from "./fix.js";
import { inserting } from "./fix.js";

const MOST_CALLBACKS = 4;

/** Names that the file does not import are taken from the packages that it does. */
function qualified(line: Line, file: string, type: string): string[] {
  const text = line.code.files[file]?.text ?? "";
  const [name = ""] = /^[\w$]+/.exec(type) ?? [];
  const modules = specifiersIn(text)
    .filter(({ value }) => !isRelativeSpecifier(value))
    .map((specifier) => specifier.text);
  // The printed arguments are often private to the package, and its own defaults or an `Any…` alias stand for them.
  const spellings = unique([type, `Any${name}`, name]);
  return [
    ...(hasTokens(text, name) ? unique([type, name]) : []),
    ...unique(modules)
      .slice(0, 3)
      .flatMap((module) => spellings.map((spelling) => `import(${module}).${spelling}`)),
  ];
}

export async function* annotation({ line, first }: Situation): AsyncIterable<Proposal> {
  if (first.limit?.outcome !== "circular") return;
  const callbacks = [...nodesOf(line)].filter(
    ({ owner, node }) =>
      node.kind === "ArrowFunction" &&
      !childOf(node, "type") &&
      targetsIn(line, node).some((target) => target !== owner || !childOf(node, "parameters")),
  );
  for (const {
    owner: { file },
    node,
  } of callbacks.slice(0, MOST_CALLBACKS)) {
    const type = await unlessSilent(
      line.worker
        .ask("askTypes", line.programWith([]), [{ asks: "expected-return", file, start: node.start, end: node.end }])
        .then(([types]) => types?.[0]?.text),
    );
    const arrow = node.children.find(({ kind }) => kind === "EqualsGreaterThanToken");
    const head = arrow ? line.textOf(file, { start: node.start, end: arrow.start }).trimEnd() : "";
    if (!type || /^(?:any|unknown)$/.test(type) || !head.endsWith(")")) continue;
    for (const spelling of qualified(line, file, type).filter((each) => !/\bany\b/.test(each)))
      yield {
        title: "a return type on the callback",
        edits: [inserting(file, node.start + head.length, `: ${spelling}`)],
        notes: ["It is the type that the callback is expected to give."],
      };
  }
}
