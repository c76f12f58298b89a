// Changes an option in the tsconfig.

import { parse } from "jsonc-parser";
import type { FileTexts } from "../../check/state.js";
import { setField } from "../../project/manifest-edits.js";
import { readText } from "../../support/files.js";
import { describeOptions } from "../causes/triggers.js";
import { optionChanges } from "../triggers/options.js";
import type { Proposer } from "./fix.js";

export function otherOption(isWeaker: boolean): Proposer {
  return function* ({ experiments, line, trigger }) {
    const hasTwins = trigger?.kind === "copies" && trigger.kept.flavour !== undefined;
    const { tsconfig } = line.state;
    for (const change of optionChanges(experiments, hasTwins).filter((each) => Boolean(each.isWeaker) === isWeaker)) {
      // The user's own code is checked less only where nothing else is the cause.
      const skipsLibraries = "skipLibCheck" in change.options;
      if (isWeaker && !skipsLibraries && trigger?.kind !== "option") continue;
      const patch: FileTexts = {};
      const own = parse(readText(tsconfig))?.compilerOptions ?? {};
      // What a tsconfig inherits can only be unset.
      for (const [name, value] of Object.entries(change.options))
        setField(patch, tsconfig, ["compilerOptions", name], value ?? (name in own ? undefined : null));
      const notes = [
        ...(isWeaker
          ? [skipsLibraries ? "No declaration file is then checked." : "The compiler then checks less in every file."]
          : []),
        ...("module" in change.options ? ["This may also change the JavaScript that tsc writes."] : []),
      ];
      yield { title: describeOptions(change), edits: [], setUp: { options: change.options }, patch, notes };
    }
  };
}
