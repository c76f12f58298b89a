// A type argument that is written out need not be inferred, and replaces a default.

import { childOf, childrenOf } from "../../syntax/tree.js";
import { callsWithoutTypeArguments, withTypeArgument } from "../triggers/trigger.js";
import type { Proposal, Situation } from "./fix.js";

export function* typeArgument({ line, trigger }: Situation): Iterable<Proposal> {
  for (const { file, call } of callsWithoutTypeArguments(line)) {
    const [argument] = childrenOf(call, "arguments");
    if (argument?.kind !== "Identifier") continue;
    const edits = [withTypeArgument(file, call, `typeof ${line.textOf(file, argument)}`)];
    yield { title: "a type argument", edits, notes: ["It is the type of the value that is passed."] };
  }
  if (trigger?.kind !== "type-argument" || childOf(trigger.call, "arguments")) return;
  for (const type of ["Record<string, string>", "Record<string, unknown>", "{}"]) {
    const notes = ["This one only shows that a type argument is enough: write the type of your own data in its place."];
    yield { title: "a type argument", edits: [withTypeArgument(trigger.file, trigger.call, type)], notes };
  }
}
