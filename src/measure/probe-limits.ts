import type { Result } from "../model/report.js";
import { idOf, type Variant } from "../patterns/variant.js";
import { isAtLeast } from "../support/versions.js";

/** Warnings for a limit that may be that of the probe's own types, and not the subject's. */
export function doubtsAbout(variant: Variant, { compiler, failure, verified }: Result): string[] {
  const stage = failure?.outcome === "too-deep" ? failure.stage : undefined;
  if (stage !== "path" && stage !== "comparison") return [];
  const id = idOf(variant);
  // No catalogue pattern leaves such a result.
  if (!isAtLeast(compiler, "3.7") && !variant.builtin) {
    return [
      `${id} stopped on ${compiler} while its result was read. Before 3.7, arrays and generic types cannot be read ` +
        "past about 45 levels, so the type itself may go deeper.",
    ];
  }
  if (stage === "path") return [];
  const test = verified ? "compared with `equals`. Compare" : "tested for `any`. Test";
  return [`${id} stopped while its result was ${test} a leaf, through \`path\`.`];
}
