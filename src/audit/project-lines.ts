// What the checks of one project come to: its lines, its ordinary errors, and what was not seen.

import { isFinished } from "../check/result.js";
import type { ProjectState } from "../check/state.js";
import { componentImportedIn } from "../engine/components/find.js";
import type { AuditLine } from "../model/audit.js";
import { limitIn } from "../model/limits.js";
import { isApproximate } from "../model/outcomes.js";
import type { PlacedDiagnostic } from "../model/program.js";
import type { LineReading } from "../model/readings.js";
import { displayPath } from "../support/paths.js";
import type { AuditOptions, CheckedProject } from "./check-project.js";
import { lowestShareOf } from "./check-project.js";
import type { Gap } from "./coverage.js";
import { gapsIn } from "./coverage.js";
import { errorLines, joinReadings } from "./lines.js";

/** A line at which a limit was hit, with what is needed to look closer. */
export interface FailingLine {
  line: AuditLine;
  /** Absent for a circular error. */
  reading?: LineReading;
  state: ProjectState;
}

export interface AuditedProject extends CheckedProject {
  /** Their paths are still absolute. */
  lines: AuditLine[];
  failing: FailingLine[];
  ordinaryErrors: PlacedDiagnostic[];
  gaps: Gap[];
}

export function findLines(checked: CheckedProject, options: AuditOptions): AuditedProject {
  const { state, own, copy } = checked;
  // A gate goes by every error, wherever the change was.
  const selected = copy?.scope?.kind === "among" && !options.hasGate ? new Set(copy.scope.files) : undefined;
  const isShown = ({ file = "" }: { file?: string }): boolean => selected?.has(file) ?? true;
  const isOrdinary = (error: PlacedDiagnostic): boolean => !limitIn(error) && !componentImportedIn(error);
  const ordinaryErrors = [
    ...own.syntaxErrors,
    ...own.diagnostics.filter((error) => isOrdinary(error) && isShown(error)),
  ];
  const errors = errorLines(own, state.tsconfig, copy).filter(
    (line) => isShown(line) || isApproximate(line.error?.outcome),
  );
  if (!copy) return { ...checked, lines: errors, failing: [], ordinaryErrors, gaps: gapsIn(checked, options, []) };

  const { lines, hits, disputed } = joinReadings(errors, copy, state, lowestShareOf(options), options.failAt);
  const failing = lines
    .filter((line) => hits.has(line) || line.error?.outcome === "circular")
    .map((line) => ({ line, reading: hits.get(line), state }));
  const gaps = gapsIn(checked, options, isFinished(own) ? disputed : []);
  return { ...checked, lines, failing, ordinaryErrors, gaps };
}

export function warningsOf({ project, own, ordinaryErrors }: AuditedProject): string[] {
  const warnings = project.warning ? [project.warning] : [];
  if (own.readReferencesFromSource && ordinaryErrors.length > own.syntaxErrors.length)
    warnings.push(
      `${displayPath(project.config.file)}: its references were read from source, as in an editor. \`tsc -b\` reads their declarations, and may count other ordinary errors.`,
    );
  return warnings;
}
