// Joins one compiler's errors with its copy's readings.

import type { CheckResult } from "../check/result.js";
import { errorOfFailure, failureOf, isFinished } from "../check/result.js";
import type { ProjectState } from "../check/state.js";
import type { AuditLine, LineError } from "../model/audit.js";
import { hasOwnGauges } from "../model/compiler.js";
import type { Gauges } from "../model/gauges.js";
import { shareOf } from "../model/gauges.js";
import { limitIn } from "../model/limits.js";
import type { Place, PlacedDiagnostic } from "../model/program.js";
import { placeOf } from "../model/program.js";
import type { LineReading } from "../model/readings.js";
import { isInPackage, isLibraryFile } from "../support/paths.js";

const NO_READING = { gauges: null, gauge: null, needs: null, stack: [] };

/** A generic declaration reads a few levels whatever it is later given. */
const GENERIC_FLOOR_TIMES = 4;

function limitErrorsIn(
  diagnostics: PlacedDiagnostic[],
  tsconfig: string,
): (Pick<AuditLine, "file" | "line" | "column"> & { error: LineError })[] {
  return diagnostics.flatMap((diagnostic) => {
    const limit = limitIn(diagnostic);
    const error = limit && { ...limit, ...(diagnostic.isLost && { isLost: diagnostic.isLost }) };
    return error ? { file: diagnostic.file ?? tsconfig, line: diagnostic.line, column: diagnostic.column, error } : [];
  });
}

/** The lines that the compiler itself fails, with no gauges. Paths are still absolute. */
export function errorLines(own: CheckResult, tsconfig: string, copy?: CheckResult): AuditLine[] {
  const lines = limitErrorsIn(own.diagnostics, tsconfig);
  const failure = failureOf(own);
  if (failure) {
    // Only the copy knows the line, and only if it stopped too.
    const inCopy = copy && failureOf(copy);
    const { file = tsconfig, line } = inCopy?.line ? inCopy : failure;
    const message = line ? failure.message : `${failure.message} The line is not known.`;
    lines.push({ file, line: line ?? 1, column: 1, error: errorOfFailure({ ...failure, message }) });
  }
  return lines.map((line) => ({ ...line, ...NO_READING, share: 1 }));
}

function gaugeFields(
  { gauges, gauge, stack }: LineReading,
  limits: Gauges,
): Pick<AuditLine, "gauges" | "gauge" | "share" | "stack"> {
  return {
    gauges,
    gauge,
    stack,
    share: Math.min(1, Math.floor(1000 * shareOf({ gauge, gauges }, limits) + 1e-6) / 1000),
  };
}

export interface Joined {
  lines: AuditLine[];
  /** The reading of each line that hit a limit. */
  hits: Map<AuditLine, LineReading>;
  /** The lines that a stand-in fails and the compiler does not, so that their readings mean nothing. */
  disputed: Place[];
}

export function joinReadings(
  errors: AuditLine[],
  copy: CheckResult,
  { tsconfig, compiler }: ProjectState,
  floor: number,
  failAt = 1,
): Joined {
  const { limits } = copy;
  const readings = new Map(copy.readings.map((reading) => [placeOf(reading), reading]));
  const hits = [...readings.values()].filter(({ isHit }) => isHit);
  const used = new Set<LineReading | undefined>();
  const disputed: Place[] = [];
  const hitsByLine: Joined["hits"] = new Map();
  const withHit = (line: AuditLine, reading: LineReading | undefined): AuditLine => {
    if (reading?.isHit && line.gauge) hitsByLine.set(line, reading);
    return line;
  };
  const copyErrors = limitErrorsIn(copy.diagnostics, tsconfig);
  const readingAt = (place: Pick<AuditLine, "file" | "line">): LineReading | undefined => {
    const own = readings.get(placeOf(place));
    const around = hits.findLast(
      ({ file, line, lastLine }) => file === place.file && line <= place.line && place.line <= lastLine,
    );
    const reading = own?.isHit ? own : (around ?? own);
    used.add(own).add(reading);
    return reading;
  };

  const failing = errors.map((line): AuditLine => {
    const reading = readingAt(line);
    if (reading?.isHit && line.error?.outcome !== "circular")
      return withHit({ ...line, ...gaugeFields(reading, limits), share: 1 }, reading);
    const isDisputed =
      line.error?.code && isFinished(copy) && !copyErrors.some((other) => placeOf(other) === placeOf(line));
    // No gauge stands for this limit, so none is named.
    return isDisputed || !reading ? line : { ...line, gauges: reading.gauges };
  });

  const hidden = limitErrorsIn(copy.hiddenErrors, tsconfig).map(({ error: suppressed, ...place }): AuditLine => {
    const reading = readingAt(place);
    return withHit(
      {
        ...place,
        error: null,
        ...NO_READING,
        ...(reading?.isHit && gaugeFields(reading, limits)),
        share: 1,
        suppressed,
      },
      reading,
    );
  });

  const passing = [...readings.values()].flatMap((reading): AuditLine[] => {
    const { file, line, column, gauge, isHit, gaveUp, failsAlone } = reading;
    if (used.has(reading) || isLibraryFile(file) || (isInPackage(file) && !tsconfig.includes("/node_modules/")))
      return [];
    const base = { file, line, column, error: null, ...gaugeFields(reading, limits), needs: null };
    const failsInCopy =
      isHit && copyErrors.some((other) => other.file === file && line <= other.line && other.line <= reading.lastLine);
    if (failsInCopy && !hasOwnGauges(compiler)) {
      disputed.push(reading);
      return [];
    }
    // A copy of the very same compiler has another error only where it left out the files before.
    if (failsAlone || failsInCopy) return [withHit({ ...base, share: 1, orderDependent: true }, reading)];
    const isNoise = base.share < floor || (reading.isInGeneric && base.share < floor * GENERIC_FLOOR_TIMES);
    if (!gaveUp) return isNoise && base.share < failAt ? [] : [base];
    const { stack, ...comparison } = gaveUp;
    return [{ ...base, gaveUp: comparison, stack: gauge === "comparison" ? stack : base.stack }];
  });
  return { lines: [...failing, ...hidden, ...passing], hits: hitsByLine, disputed };
}
