import type { AuditLine } from "../model/audit.js";
import type { GaugeName } from "../model/limits.js";
import type { Place, ProbeProgram } from "../model/program.js";
import type { Circle, DetailedReading, Gauging } from "../model/readings.js";
import { uniqueBy } from "../support/collections.js";
import { SilenceError, unlessSilent } from "../workers/process.js";
import type { Worker } from "../workers/worker.js";

export function readingOn({ readings }: Gauging, { file, line }: Place): DetailedReading | undefined {
  return readings.find((reading) => reading.file === file && reading.line === line);
}

/** What a line needs of a gauge once its limit is lifted, in a checker that has seen only `files`. */
export async function needsOf(
  worker: Worker,
  program: ProbeProgram,
  files: string[],
  place: Place,
  gauge: GaugeName,
): Promise<Pick<AuditLine, "needs" | "neededStack" | "cycle">> {
  try {
    const gauging = await worker.ask("readGauges", program, files, {
      file: place.file,
      line: place.line,
      isLifted: true,
    });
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

/** The circle that a circular error comes from. It is reported at a declaration, or where the circle was closed. */
export function circleAt({ circles }: Gauging, { file, line }: Place): Circle | undefined {
  const isHere = (place: Partial<Place>): boolean => place.file === file && place.line === line;
  return circles.find((circle) => isHere(circle) || circle.steps.some(isHere));
}

/** For a circular error, the declarations in the circle as its stack. */
export async function circleOf(
  worker: Worker,
  program: ProbeProgram,
  place: Place,
): Promise<Partial<Pick<AuditLine, "stack" | "cycle">>> {
  const gauging = await unlessSilent(worker.ask("readGauges", program, [place.file]));
  const circle = gauging && circleAt(gauging, place);
  if (!circle) return {};
  const steps = uniqueBy(circle.steps, ({ name }) => name).map(({ name, file, line }) => ({
    name,
    file,
    line,
    count: 1,
  }));
  return circle.cycle ? { stack: circle.stack, cycle: circle.cycle } : { stack: steps };
}
