// A type argument that is written out need not be inferred, and replaces a default.

import { importing } from "../../experiments/edits.js";
import { isHang } from "../../experiments/line-result.js";
import { childOf, childrenOf } from "../../source/tree.js";
import { callsWithoutTypeArguments, withTypeArguments } from "../triggers/calls.js";
import type { FixContext, FixProposal } from "./fix.js";

export async function* typeArguments({ experiments, line, first }: FixContext): AsyncIterable<FixProposal> {
  const calls = callsWithoutTypeArguments(line);
  // The checker would hang over the question as it does over the line.
  const asked = isHang(first) && !experiments.searchesElsewhere ? [] : calls;
  const answers = await experiments.askTypes(
    [],
    asked.map(({ file, call }) => ({ ...call, file, asks: "type-arguments" })),
  );
  for (const [at, { file, call }] of calls.entries()) {
    const [argument] = childrenOf(call, "arguments");
    if (argument?.kind === "Identifier" && answers[at]?.length !== 0) {
      const edits = [withTypeArguments(file, call, `typeof ${line.textOf(file, argument)}`)];
      yield { title: "a type argument", edits, notes: ["It is the type of the value that is passed."] };
    }
    for (const { text, imports } of answers[at] ?? []) {
      const edits = [withTypeArguments(file, call, text), ...importing(line, file, imports)];
      yield { title: "the type arguments written out", edits, notes: ["They are those that the checker infers."] };
    }
  }
}

export function* plainTypeArgument({ trigger }: FixContext): Iterable<FixProposal> {
  if (trigger?.kind !== "type-argument" || childOf(trigger.call, "arguments")) return;
  for (const type of ["Record<string, string>", "Record<string, unknown>", "{}"]) {
    const notes = ["This one only shows that a type argument is enough: write the type of your own data in its place."];
    yield { title: "a plain type argument", edits: [withTypeArguments(trigger.file, trigger.call, type)], notes };
  }
}
