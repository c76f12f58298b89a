import type { DetailedReading, Gauging, Place } from "../compilers/gauge-protocol.js";
import type { Lane } from "../compilers/lane.js";
import { SilenceError } from "../compilers/process.js";
import type { ProbeProgram } from "../compilers/protocol.js";
import type { AuditLine } from "../model/audit.js";
import type { GaugeName } from "../model/gauges.js";

export function readingOn({ readings }: Gauging, { file, line }: Place): DetailedReading | undefined {
  return readings.find((reading) => reading.file === file && reading.line === line);
}

/** What a line needs of a gauge once its limit is lifted, in a checker that has seen only `files`. */
export async function needsOf(
  lane: Lane,
  program: ProbeProgram,
  files: string[],
  place: Place,
  gauge: GaugeName,
): Promise<Pick<AuditLine, "needs" | "neededStack" | "cycle">> {
  try {
    const gauging = await lane.ask("readGauges", program, files, place);
    const reading = readingOn(gauging, place);
    if (gauging.isEndless) {
      const cycle = (reading?.isHit ? reading : gauging.readings.find(({ isHit }) => isHit))?.cycle;
      return { needs: "endless", ...(cycle && { cycle }) };
    }
    const peak = reading?.gauges[gauge] ?? 0;
    // Under the limit, it failed only for what had been checked before it, and this is not its need.
    if (peak < (gauging.limits[gauge] ?? 0)) return { needs: null };
    return { needs: peak, ...(reading?.gauge === gauge && { neededStack: reading.stack }) };
  } catch (error) {
    if (error instanceof SilenceError) return { needs: null };
    throw error;
  }
}
