// Asks a gauged copy what a line would need if its limit were higher.

import { NoAnswerError } from "../engine/workers/process.js";
import type { AuditLine } from "../model/audit.js";
import type { GaugeName } from "../model/limits.js";
import { limitIn } from "../model/limits.js";
import type { Place } from "../model/program.js";
import type { Circle, DetailedReading, Focus, Gauging } from "../model/readings.js";

function readingOn({ readings }: Gauging, { file, line }: Place): DetailedReading | undefined {
  return readings.find((reading) => reading.file === file && reading.line === line);
}

/** What a line needs of a gauge once its limit is lifted. `read` has the gauges read with a focus. */
export async function needsOf(
  read: (focus: Focus) => Promise<Gauging>,
  place: Focus,
  gauge: GaugeName,
): Promise<Pick<AuditLine, "needs" | "neededStack" | "cycle">> {
  try {
    const gauging = await read({
      file: place.file,
      line: place.line,
      alone: place.alone,
      isLifted: true,
    });
    const reading = readingOn(gauging, place);
    if (gauging.wasStopped) {
      const cycle = (reading?.isHit ? reading : gauging.readings.find(({ isHit }) => isHit))?.cycle;
      return { needs: "endless", ...(cycle && { cycle }) };
    }
    // With room to go all the way round a cycle in its input, it meets a type that is still being worked out.
    const [circle] = gauging.diagnostics.some((error) => limitIn(error)?.outcome === "circular")
      ? gauging.circles.filter(({ cycle }) => cycle)
      : [];
    if (circle) return { needs: "endless", cycle: circle.cycle };
    const peak = reading?.gauges[gauge] ?? 0;
    // Under the limit, it failed only for what had been checked before it, and this is not its need.
    if (peak < (gauging.limits[gauge] ?? 0)) return { needs: null };
    return { needs: peak, ...(reading?.gauge === gauge && { neededStack: reading.stack }) };
  } catch (error) {
    if (error instanceof NoAnswerError) return { needs: null };
    throw error;
  }
}

/** The circle that a circular error comes from. It is reported at a declaration, or where the circle was closed. */
export function circleAt({ circles }: Gauging, { file, line }: Place): Circle | undefined {
  const isHere = (place: Partial<Place>): boolean => place.file === file && place.line === line;
  return circles.find((circle) => isHere(circle) || circle.steps.some(isHere));
}
