import type { Compiler } from "../model/compiler.js";
import type { Change, CheckSummary } from "../model/report.js";
import { resultId } from "../model/results.js";
import { commandLine, flag, pathArgument } from "./command-line.js";
import type { MeasuringFlags } from "./shared-options.js";

type Flags = MeasuringFlags & { baseline?: string; against?: string };

export function probeFlags({ project, timeout, memory }: Flags): string[] {
  return [
    ...(project === false ? ["--no-project"] : flag("project", project)),
    ...flag("timeout", timeout),
    ...flag("memory", memory),
  ];
}

function reproCommand(change: Change, flags: Flags, compilers: Compiler[]): string {
  const firstFailing = change.kind === "limit-error" ? 1 : (change.after?.deepest ?? 0) + 1;
  const depth = change.kind === "dearer" ? change.depth : firstFailing;
  const spec = compilers.find(({ version }) => version === change.compiler)?.spec;
  return commandLine(
    "repro",
    change.file ? pathArgument(change.file) : "--builtin",
    ...flag("filter", resultId(change)),
    ...flag("ts", spec),
    ...flag("depth", depth ?? undefined),
    ...probeFlags(flags),
    ...flag("out", "repro"),
  );
}

/** What to run after a check: how to accept its changes, and how to reproduce the worst. */
export function adviceFor(
  changes: Change[],
  paths: string[],
  flags: Flags,
  compilers: Compiler[],
): CheckSummary["advice"] {
  const advice: CheckSummary["advice"] = [];
  const acceptable = changes.filter(({ kind }) => kind !== "under-min-depth" && kind !== "unmet" && kind !== "skipped");
  // A check against a compiler has no file to bring up to date.
  if (acceptable.some(({ fails }) => fails || !flags.against)) {
    const { builtin, filter, ts, maxDepth, baseline, against } = flags;
    const selection = [...paths, ...(builtin ? ["--builtin"] : []), ...flag("filter", filter), ...flag("ts", ts)];
    const settings = [...flag("max-depth", maxDepth), ...probeFlags(flags), ...flag("baseline", baseline)];
    advice.push({
      purpose: against ? "To accept these results, record them and check without --against" : "To accept these results",
      command: commandLine("baseline", ...selection, ...settings),
    });
  }
  // Plain tsc has nothing to say of a type that levels off or gives another result, and `repro` takes no case.
  const worst = changes
    .filter((change) => change.kind !== "levels-off" && change.kind !== "result" && change.case === undefined)
    .find(({ fails, after }) => fails && after && after.outcome !== "unsupported");
  if (worst) {
    const hint = worst.kind === "under-min-depth" ? " (to accept it, lower its minDepth)" : "";
    advice.push({
      purpose: `To reproduce ${resultId(worst)} with plain tsc${hint}`,
      command: reproCommand(worst, flags, compilers),
    });
  }
  return advice;
}
