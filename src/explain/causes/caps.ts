// Where a type stops by its own logic, or does not stop.

import { LIMITS } from "../../model/limits.js";
import { childOf } from "../../source/tree.js";
import { formatNumber } from "../../support/text.js";
import type { Cause, Diagnosis } from "./cause.js";

export function ownCap(diagnosis: Diagnosis): Cause | undefined {
  const { status, trigger, recursion, gaugedWith } = diagnosis;
  const { error, levelsOff, depth } = status;
  if (levelsOff === 1)
    return {
      facts: ["This input does not exercise the type: its work is the same at every depth. Try another."],
      marks: [],
    };
  if (!levelsOff && error?.outcome !== "wrong-result" && error?.outcome !== "error") return undefined;
  if (depth === 0)
    return {
      facts: ["The result is wrong from depth 1, and no limit is near. Look at the type, `path` and `equals`."],
      marks: [],
    };
  const seen = levelsOff
    ? `Past depth ${levelsOff} it compiles, but no longer follows its input.`
    : `It works up to depth ${depth}.`;
  if (trigger?.kind === "cap") {
    const { declaration, node } = trigger;
    return {
      limit: error?.outcome === "error" ? "the type's own cap" : "the type's own silent cap",
      facts: [seen, "Lowering this in a copy lowers the limit."],
      marks: [
        {
          file: declaration.file,
          line: recursion.lineOf(declaration, node.start),
          span: node,
          label: `in ${declaration.name}: the cap`,
        },
      ],
      advice: "Raise it, or pass a higher one where it is a default. A table that it indexes must be as long.",
    };
  }
  const overloads = recursion.outline.declarations.filter(({ node }) => node.kind === "FunctionDeclaration");
  const last = overloads.findLast(({ name }) => overloads.filter((other) => other.name === name).length > 1);
  if (last && error?.code === 2554) {
    const name = childOf(last.node, "name") ?? last.node;
    const marks = [
      {
        file: last.file,
        line: recursion.lineOf(last, name.start),
        span: name,
        label: `the last overload of ${last.name}`,
      },
    ];
    return {
      limit: "the type's own cap",
      facts: [seen, "No overload takes that many arguments."],
      marks,
      advice: "Add overloads, or take a rest parameter.",
    };
  }
  return gaugedWith
    ? {
        limit: "none of the compiler's",
        facts: [
          seen,
          "No gauge is at its limit, so the type's own logic stops it. No single number in its source sets that.",
        ],
        marks: [],
      }
    : undefined;
}

export function noLimit({ status, reading, limits = {} }: Diagnosis): Cause | undefined {
  if (status.error || status.levelsOff) return undefined;
  const nearest =
    reading &&
    `The nearest gauge is ${LIMITS[reading.gauge].label}, at ${formatNumber(reading.gauges[reading.gauge] ?? 0)} of ${formatNumber(limits[reading.gauge] ?? 0)}.`;
  return { facts: nearest ? [nearest] : [], marks: [] };
}
