import { limitIn } from "../../model/limits.js";
import type { Diagnostic, Span } from "../../model/program.js";
import type { Failure } from "../../model/report.js";
import type { ReachedFile } from "../../source/reach.js";
import type { ProbeSource, Region } from "../probe-source.js";

/** Why a probe failed. */
export interface ProbeFailure extends Pick<Failure, "outcome" | "code" | "stage" | "message"> {
  /** The diagnostic that decided it, and the part of the probe that holds it. */
  diagnostic?: Diagnostic;
  region?: Region;
}

/** Whether a diagnostic lies in the probe, in a declaration that the probe depends on, or nowhere. */
export function concernsProbe(diagnostic: Diagnostic, probeFile: string, reached: ReachedFile[]): boolean {
  if (diagnostic.file === undefined || diagnostic.file === probeFile) return true;
  const { spans = [], holes = [] } = reached.find(({ file }) => file === diagnostic.file) ?? {};
  const holds = ({ start, end }: Span): boolean => start <= diagnostic.start && diagnostic.start < end;
  return spans.some(holds) && !holes.some(holds);
}

/** `undefined` where the probe resolved. A limit outranks any other error, and an error a wrong result. */
export function judge(
  diagnostics: Diagnostic[],
  probeFile: string,
  { regions }: ProbeSource,
): ProbeFailure | undefined {
  const verdicts = diagnostics.map((diagnostic): ProbeFailure => {
    const region =
      diagnostic.file === probeFile ? regions.findLast(({ start }) => start <= diagnostic.start) : undefined;
    const unplaced = regions.some(({ stage }) => stage === "type") ? "type" : "setup";
    const place = { diagnostic, region, stage: region?.stage ?? (diagnostic.file ? "declaration" : unplaced) } as const;
    const limit = limitIn(diagnostic);
    if (limit) return { ...limit, ...place };
    if (!region?.asserts) return { outcome: "error", code: diagnostic.code, message: diagnostic.message, ...place };
    const message = region.stage === "path" ? `${region.asserts}: ${diagnostic.message}` : `${region.asserts}.`;
    return { outcome: "wrong-result", code: null, message, ...place };
  });
  return (
    verdicts.find(({ outcome }) => outcome !== "error" && outcome !== "wrong-result") ??
    verdicts.find(({ outcome }) => outcome === "error") ??
    verdicts[0]
  );
}
