// Changes an option in the tsconfig.

import { parse } from "jsonc-parser";
import { withConfigField } from "../../project/tsconfig-text.js";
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
      let text = readText(tsconfig);
      const own = parse(text)?.compilerOptions ?? {};
      // What a tsconfig inherits can only be unset.
      for (const [name, value] of Object.entries(change.options))
        text = withConfigField(text, ["compilerOptions", name], value ?? (name in own ? undefined : null));
      const patch = { [tsconfig]: text };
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
