import path from "node:path";
import type { Report } from "../model/report.js";
import { resultId } from "../model/results.js";
import type { Prober } from "../patterns/measure/prober.js";
import { patternFileNamed, requireNewPatternFile, type SavedExpression, savePattern } from "../patterns/save.js";
import { idOf } from "../patterns/variant.js";
import { nearestConfig } from "../project/project.js";
import { unique } from "../support/collections.js";
import { displayPath } from "../support/paths.js";
import { plural } from "../support/text.js";
import { commandLine, flag, pathArgument } from "./command-line.js";
import { requireWritablePlace } from "./output.js";
import type { ProbeFlags } from "./shared-options.js";
import type { Terminal } from "./terminal.js";

/** `--save`, for `try` and `scan`. Made before the measuring. */
export class PatternSaver {
  readonly #file: string;
  readonly #prepared = new Map<string, SavedExpression>();

  constructor(given: string) {
    const file = patternFileNamed(given);
    requireWritablePlace(file, "--save");
    requireNewPatternFile(file);
    this.#file = file;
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
    if (!first || report.unfinished || report.problems.length > 0) {
      terminal.notice(`${this.#file} was not written.`);
      return;
    }
    savePattern(this.#file, expressions, maxDepth, equals);
    // A pattern file takes the tsconfig that is nearest to itself.
    const [used, nearest] = [first.variant.folder, path.dirname(path.resolve(this.#file))].map(nearestConfig);
    const choice = project ?? (used === nearest ? undefined : used ? displayPath(used) : false);
    const command = commandLine(
      "baseline",
      pathArgument(this.#file),
      ...(choice === false ? ["--no-project"] : flag("project", choice)),
    );
    terminal.notice(
      `Saved ${plural(expressions.length, "expression")} in ${this.#file}. To record their limits and results: ${command}`,
    );
  }
}
