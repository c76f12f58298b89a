import path from "node:path";
import type { Report } from "../model/report.js";
import { resultId } from "../model/results.js";
import type { Prober } from "../patterns/measure/prober.js";
import {
  endOfVariants,
  extendPattern,
  patternFileNamed,
  requireNewPatternFile,
  type SavedExpression,
  savePattern,
} from "../patterns/save.js";
import { idOf } from "../patterns/variant.js";
import { nearestConfig } from "../project/find-config.js";
import { unique } from "../support/collections.js";
import { readText } from "../support/files.js";
import { displayPath, isFile } from "../support/paths.js";
import { plural } from "../support/text.js";
import { commandLine, flag, pathArgument } from "./command-line.js";
import { requireWritablePlace } from "./output.js";
import type { ProbeFlags } from "./shared-options.js";
import type { Terminal } from "./terminal.js";

/** `--save`, for `try` and `scan`. Made before the measuring. */
export class PatternSaver {
  readonly file: string;
  /** The file exists, and is to be added to. */
  readonly isUpdate: boolean;
  readonly #prepared = new Map<string, SavedExpression>();

  constructor(given: string, mayUpdate = false) {
    const file = patternFileNamed(given);
    requireWritablePlace(file, "--save");
    this.isUpdate = mayUpdate && isFile(file);
    if (this.isUpdate) endOfVariants(file, readText(file));
    else requireNewPatternFile(file);
    this.file = file;
  }

  readonly onPrepared = ({ variant, imports }: Prober): void => {
    this.#prepared.set(idOf(variant), { variant, imports });
  };

  save(
    report: Report,
    maxDepth: number,
    { project, equals }: ProbeFlags & { equals?: string },
    terminal: Terminal,
  ): void {
    const expressions = unique(report.results.map(resultId)).flatMap((id) => this.#prepared.get(id) ?? []);
    const [first] = expressions;
    const isWhole = !report.unfinished && report.problems.length === 0;
    if (!first || !isWhole) {
      terminal.notice(
        this.isUpdate && isWhole ? `There is nothing to add to ${this.file}.` : `${this.file} was not written.`,
      );
      return;
    }
    if (this.isUpdate) extendPattern(this.file, expressions);
    else savePattern(this.file, expressions, maxDepth, equals);
    // A pattern file takes the tsconfig that is nearest to itself.
    const [used, nearest] = [first.variant.folder, path.dirname(path.resolve(this.file))].map(nearestConfig);
    const choice = project ?? (used === nearest ? undefined : used ? displayPath(used) : false);
    const command = commandLine(
      "baseline",
      pathArgument(this.file),
      ...(choice === false ? ["--no-project"] : flag("project", choice)),
    );
    const count = plural(expressions.length, "expression");
    terminal.notice(
      `${this.isUpdate ? `Added ${count} to` : `Saved ${count} in`} ${this.file}. To record their limits and results: ${command}`,
    );
  }
}
