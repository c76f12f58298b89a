import type { View } from "../formats/view.js";
import { isCompilerLimit, usefulDepth } from "../model/outcomes.js";
import type { Report } from "../model/report.js";
import { resultId } from "../model/results.js";
import type { Workload } from "../patterns/measure/workload.js";
import { displayPath } from "../support/paths.js";
import { probeFlags } from "./advice.js";
import { commandLine, flag, pathArgument } from "./command-line.js";
import type { MeasuringFlags } from "./shared-options.js";

export const isCatalogue = ({ loaded }: Workload): boolean =>
  loaded.variants.length > 0 && loaded.variants.every(({ builtin }) => builtin);

/** After the catalogue, a type of the user's own. After their own, the one that gives out first. */
export function nextStepAfterRun({ results }: Report, workload: Workload, flags: MeasuringFlags): View["next"] {
  if (isCatalogue(workload)) {
    return {
      purpose: "To measure a type of your own, on a tuple that grows (try --help has others)",
      command: 'npx recurse-bench try "MyType<Input.Tuple>" --from src/types.ts',
    };
  }
  const [shallowest] = results
    .filter(({ failure }) => isCompilerLimit(failure?.outcome))
    .sort((a, b) => usefulDepth(a) - usefulDepth(b));
  const variant = workload.variants.find(
    ({ pattern, name }) => pattern === shallowest?.pattern && name === shallowest.variant,
  );
  if (!shallowest || !variant?.file) return undefined;
  const id = resultId(shallowest);
  const spec = workload.compilers.find(({ version }) => version === shallowest.compiler)?.spec;
  const place = variant.builtin ? "--builtin" : pathArgument(displayPath(variant.file));
  return {
    purpose: `To see why ${id} stops, and how to mend it`,
    command: commandLine("explain", place, ...flag("filter", id), ...flag("ts", spec), ...probeFlags(flags)),
  };
}
