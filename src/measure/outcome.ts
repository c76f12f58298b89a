import type { Diagnostic, ReachedFile, Span } from "../compilers/protocol.js";
import type { Failure } from "../model/report.js";
import type { ProbeSource, Region } from "../patterns/probe-source.js";

const LIMIT_CODES: [Failure["outcome"], number[]][] = [
  ["too-deep", [2589, 2321, 5114, 5115]],
  ["circular", [2456, 2615, 2310, 2313, 2502, 2506, 2577, 2716, 4109, 4110, 7022, 7023, 7024]],
  ["too-complex", [2590, 2799, 2800, 2859]],
];

/** Why a probe failed. */
export interface Verdict extends Pick<Failure, "outcome" | "code" | "stage" | "message"> {
  /** The diagnostic that decided it, and the part of the probe that holds it. */
  diagnostic?: Diagnostic;
  region?: Region;
}

function limitIn(diagnostic: Diagnostic): Pick<Verdict, "outcome" | "code" | "message"> | undefined {
  for (const { code, message } of [diagnostic, ...diagnostic.nested]) {
    const outcome = LIMIT_CODES.find(([, codes]) => codes.includes(code))?.[0];
    if (outcome) return { outcome, code, message };
  }
  return undefined;
}

/** Whether a diagnostic lies in the probe, in a declaration that the probe depends on, or nowhere. */
export function concernsProbe(diagnostic: Diagnostic, probeFile: string, reached: ReachedFile[]): boolean {
  if (diagnostic.file === undefined || diagnostic.file === probeFile) return true;
  const { spans = [], holes = [] } = reached.find(({ file }) => file === diagnostic.file) ?? {};
  const holds = ({ start, end }: Span): boolean => start <= diagnostic.start && diagnostic.start < end;
  return spans.some(holds) && !holes.some(holds);
}

/** `undefined` where the probe resolved. A limit outranks any other error, and an error a wrong result. */
export function judge(diagnostics: Diagnostic[], probeFile: string, { regions }: ProbeSource): Verdict | undefined {
  const verdicts = diagnostics.map((diagnostic): Verdict => {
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
