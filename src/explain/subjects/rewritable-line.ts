// A line, as the gauges and the rewrites of recursive types need it: measured with any patch.

import path from "node:path";
import type { AskOptions } from "../../check/checker.js";
import type { FileTexts } from "../../check/state.js";
import type { Session } from "../../engine/session.js";
import type { CheckedLine } from "../../experiments/check-line.js";
import { checkLine, tryChange } from "../../experiments/check-line.js";
import { withTimeout } from "../../experiments/choose-compiler.js";
import { describeFault } from "../../experiments/line.js";
import { editsIn } from "../../experiments/patch.js";
import type { Compiler } from "../../model/compiler.js";
import type { Place } from "../../model/program.js";
import type { SyntaxOutline } from "../../source/tree.js";
import type { Budget } from "../../support/budget.js";
import { isDeclarationFile, isScript } from "../../support/paths.js";
import { isAtLeast } from "../../support/versions.js";
import type { Measured, Status } from "../causes/evidence.js";
import type { Rewritable } from "../fixes/rewrites/repair.js";
import { gaugeLine, statusOf } from "./line-gauges.js";
import { ProbeProject } from "./probe-project.js";
import type { Reproduction } from "./reproduction.js";

export class RewritableLine implements Rewritable {
  readonly session: Session;
  readonly compiler: Compiler;
  readonly probeProject: ProbeProject;
  readonly #reproduction: Reproduction;
  readonly #limits: AskOptions;
  /** The gauges of a line that compiles, which also give its cost. */
  #asItStands: Promise<Measured> | undefined;

  constructor(session: Session, reproduction: Reproduction, budget: Budget) {
    const { compiler, place, state } = reproduction.line;
    this.session = session;
    this.compiler = compiler;
    this.probeProject = new ProbeProject(session, compiler, {
      folder: path.dirname(place.file),
      tsconfig: state.tsconfig,
      builtin: false,
      imports: [],
    });
    this.#reproduction = reproduction;
    this.#limits = { signal: budget.signal };
  }

  gauge(patch: FileTexts, { error }: Status, isBrief: boolean): Promise<Measured> {
    const { checker, line, first } = this.#reproduction;
    const at = { file: first.limit?.file ?? line.place.file, line: first.limit?.line ?? line.place.line };
    const read = (): Promise<Measured> =>
      gaugeLine(checker, line.withGauges(), { at, edits: editsIn(patch), error, isBrief }, this.#limits);
    if (first.limit || Object.keys(patch).length > 0) return read();
    this.#asItStands ??= read();
    return this.#asItStands;
  }

  async outline(patch: FileTexts, lines: Place[]): Promise<SyntaxOutline> {
    // Older trees have other shapes than the rewrites know.
    if (!isAtLeast(this.compiler.version, "4.8")) return this.probeProject.outline(patch, lines);
    const { checker, line } = this.#reproduction;
    const state = line.withGauges().asWritten().stateWith(editsIn(patch));
    const places = lines.filter(({ file }) => isScript(file)).map(({ file, line }) => ({ file, line }));
    return checker.ask(state, "outline", [places], this.#limits);
  }

  async measure(patch: FileTexts): Promise<Status> {
    const { limit, fault } = await tryChange(
      this.#patient(this.#reproduction),
      { edits: editsIn(patch) },
      this.#limits,
    );
    const measured = limit ? {} : await this.gauge(patch, statusOf(undefined), true);
    return { ...statusOf(limit, measured), fault: fault && `it gives ${describeFault(fault)}` };
  }

  async faultIn(patch: FileTexts, files: string[]): Promise<string | undefined> {
    const { checker, written } = this.#reproduction;
    const options = files.some(isDeclarationFile) ? { skipLibCheck: false } : undefined;
    const before = await checkLine(checker, written.with({ files }).under({ options }), this.#limits);
    const { fault, elsewhere = fault } = await tryChange(
      this.#patient(before),
      { edits: editsIn(patch) },
      this.#limits,
    );
    return elsewhere && `it gives ${describeFault(elsewhere)}`;
  }

  #patient(checked: CheckedLine): CheckedLine {
    return withTimeout(checked, this.session.limits.timeoutSeconds);
  }
}
