// The compiler compares a generic type with itself to learn its variances. Stating them spares it that.

import type { Gauging } from "../../model/readings.js";
import { inserting } from "../../source/edits.js";
import { isLibraryFile } from "../../support/paths.js";
import { isAtLeast } from "../../support/versions.js";
import type { Finder } from "./trigger.js";

export function byVariance(type: Gauging["variance"]): Finder {
  return async (experiments) => {
    if (!type || isLibraryFile(type.file) || !isAtLeast(experiments.line.compiler.version, "4.7")) return undefined;
    for (const modifier of ["in out ", "out "]) {
      const edits = type.parameters.map((offset) => inserting(type.file, offset, modifier));
      if (await experiments.passes(edits)) return { kind: "variance", type, edits };
    }
    return undefined;
  };
}
