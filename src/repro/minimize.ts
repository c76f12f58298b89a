// Takes from a folder all that can go while the verdict stays the same.

import path from "node:path";
import type { Compiler } from "../engine/compilers/installed.js";
import type { Session } from "../engine/session.js";
import { NoAnswerError, unlessNoAnswer } from "../engine/workers/process.js";
import type { Examination } from "../engine/workers/protocol.js";
import type { Worker } from "../engine/workers/worker.js";
import { UNUSED_CODES } from "../experiments/line.js";
import type { LineError } from "../model/audit.js";
import { limitIn } from "../model/limits.js";
import type { PlacedDiagnostic, ProbeProgram } from "../model/program.js";
import { newDiagnostics } from "../model/program.js";
import { withEmptyProbe } from "../project/project.js";
import type { SyntaxNode } from "../source/tree.js";
import type { Budget } from "../support/budget.js";
import { OutOfTime } from "../support/budget.js";
import { chunk, range } from "../support/collections.js";
import { applyEdits, linesOf, plural } from "../support/text.js";
import type { Folder } from "./folder.js";
import type { Cut, Pass } from "./passes.js";
import { editsOf, PASSES } from "./passes.js";
import { NOWHERE } from "./portable-options.js";
import { compacted, withoutComments } from "./tidy.js";
import { MARK, UnusedDeclarations } from "./unused.js";

export interface Goal {
  compiler: Compiler;
  /** The error to keep. */
  error: LineError;
  /** It must go on passing. */
  good?: Compiler;
  /** How long the original took to check. */
  milliseconds: number;
  budget: Budget;
  onProgress(text: string): void;
}

const LEAST_TEST_SECONDS = 2;
/** What has not ended by then is taken to hang, as the original does. Plain tsc then gets the whole timeout. */
const HANG_SECONDS = 5;
const KEPT_OPTIONS = ["noEmit", "strict", "target", "lib", "types", "module"];

export const linesIn = ({ files, sources }: Folder): number =>
  sources.reduce((sum, name) => sum + linesOf(files[name] ?? "").filter((line) => line.trim()).length, 0);

function programOf({ files, compilerOptions, sources }: Folder): ProbeProgram {
  const placed = (name: string): string => `${NOWHERE}/${name}`;
  const given = Object.entries((compilerOptions.paths ?? {}) as Record<string, string[]>);
  const paths = given.map(([name, targets]) => [name, targets.map((target) => path.posix.join(NOWHERE, target))]);
  const program = withEmptyProbe({
    configFolder: NOWHERE,
    compilerOptions: { ...compilerOptions, paths: paths.length > 0 ? Object.fromEntries(paths) : undefined },
    rootFiles: sources.map(placed),
    references: [],
    generation: 0,
  });
  return {
    ...program,
    virtualFiles: {
      ...program.virtualFiles,
      ...Object.fromEntries(Object.entries(files).map(([name, text]) => [placed(name), text])),
    },
  };
}

export class Minimizer {
  /** The smallest so far. */
  best: Folder;
  readonly #goal: Goal;
  readonly #session: Session;
  readonly #workers: Worker[];
  readonly #parser: Worker;
  readonly #good: Worker | undefined;
  /** The file that has the error, and those that are checked with it. */
  #checked: string[];
  /** Ordinary errors that the folder has already. No edit may add one. */
  #known: PlacedDiagnostic[] | undefined;
  #errorLine = 1;
  readonly #bundledFile: string;

  constructor(session: Session, start: Folder, checked: string[], goal: Goal) {
    [this.#session, this.best, this.#checked, this.#goal] = [session, start, checked, goal];
    this.#bundledFile = checked[0]?.endsWith("sx") ? "repro.tsx" : "repro.ts";
    const timeoutSeconds =
      goal.error.outcome === "timeout"
        ? Math.min(HANG_SECONDS, session.limits.timeoutSeconds)
        : Math.max(LEAST_TEST_SECONDS, goal.milliseconds / 200);
    this.#workers = range(1, session.jobs).map(() => session.ownWorker(goal.compiler, undefined, { timeoutSeconds }));
    this.#parser = this.#workers[0] as Worker;
    this.#good = goal.good && session.ownWorker(goal.good, undefined, { timeoutSeconds: 10 * timeoutSeconds });
  }

  /** `bundled` is the original as one module. False if the time ran out, or the session was aborted. */
  async run(bundled: string | undefined): Promise<boolean> {
    try {
      const isBundled = bundled !== undefined && (await this.#takeBundle(bundled));
      if (!isBundled) {
        await this.#takeFirst([this.best]);
        await this.#reduce();
        const [before, last] = await this.#parser.ask("bundle", programOf(this.best), {
          file: `${NOWHERE}/${this.#checked[0]}`,
          line: this.#errorLine,
        });
        if (!(await this.#takeBundle(`${before}\n${MARK}${last}\n`))) return true;
      }
      await this.#reduce();
      return true;
    } catch (error) {
      if (error instanceof OutOfTime || error instanceof NoAnswerError || this.#session.isAborted) return false;
      throw error;
    } finally {
      await Promise.all([...this.#workers, this.#good].map((worker) => worker?.close()));
    }
  }

  /** Declaration files that nothing checked before are checked now, and may have errors of their own to take away. */
  async #takeBundle(text: string): Promise<boolean> {
    const [checked, known] = [this.#checked, this.#known];
    [this.#checked, this.#known] = [[this.#bundledFile], undefined];
    // One module has no runtime of JSX to import.
    const { rootDir, paths, jsx, jsxImportSource, importHelpers, ...kept } = this.best.compilerOptions;
    const compilerOptions = this.#bundledFile.endsWith("sx") ? { ...kept, jsx: "preserve" } : kept;
    const folders = [withoutComments(text), text].map((code) => ({
      files: { [this.#bundledFile]: code },
      compilerOptions,
      sources: [this.#bundledFile],
    }));
    if (await this.#takeFirst(folders)) return true;
    [this.#checked, this.#known] = [checked, known];
    return false;
  }

  /** Gives the ordinary errors of a folder that keeps the verdict. */
  async #test(folder: Folder, worker: Worker): Promise<{ ordinary: PlacedDiagnostic[]; line: number } | undefined> {
    const { error } = this.#goal;
    const program = programOf(folder);
    const files = this.#checked.map((name) => `${NOWHERE}/${name}`);
    const from = folder.files[this.#bundledFile]?.indexOf(MARK) ?? 0;
    let found: Examination["diagnostics"] = [];
    try {
      found = (await worker.ask("examine", program, files)).diagnostics;
      if (error.code === null) return undefined;
    } catch (silence) {
      if (!(silence instanceof NoAnswerError)) throw silence;
      if (silence.outcome !== error.outcome) return undefined;
    }
    const kept = found.find(
      (each) => limitIn(each)?.code === error.code && (!each.file || (each.file === files[0] && each.start >= from)),
    );
    const ordinary = found.filter((each) => limitIn(each)?.code !== error.code && !UNUSED_CODES.includes(each.code));
    if ((error.code !== null && !kept) || newDiagnostics(this.#known ?? ordinary, ordinary).length > 0)
      return undefined;
    const onGood = this.#good ? (await unlessNoAnswer(this.#good.ask("examine", program, files)))?.diagnostics : [];
    const passes =
      onGood &&
      !onGood.some(limitIn) &&
      (!this.#known || onGood.filter(({ code }) => !UNUSED_CODES.includes(code)).length <= ordinary.length);
    return passes ? { ordinary, line: kept?.line ?? this.#errorLine } : undefined;
  }

  /** Tests some folders at once, and keeps the first that passes. Gives its position, from 1. */
  async #takeFirst(folders: Folder[]): Promise<number> {
    const { budget, onProgress } = this.#goal;
    const tests = folders.map((folder, at) => this.#test(folder, this.#workers[at % this.#workers.length] as Worker));
    const results = await budget.within(Promise.all(tests));
    if (!results) throw new OutOfTime();
    const at = results.findIndex(Boolean);
    const result = results[at];
    if (!result) return 0;
    [this.best, this.#known, this.#errorLine] = [folders[at] as Folder, result.ordinary, result.line];
    onProgress(`Down to ${plural(linesIn(this.best), "line")} in ${plural(this.best.sources.length, "file")}`);
    return at + 1;
  }

  #withText(name: string, text: string): Folder {
    return { ...this.best, files: { ...this.best.files, [name]: text } };
  }

  #treeOf(name: string): Promise<SyntaxNode> {
    return this.#parser.ask("syntaxOf", programOf(this.best), `${NOWHERE}/${name}`);
  }

  async #reduce(): Promise<void> {
    const size = (): number => Object.values(this.best.files).join("").replace(/\s/g, "").length;
    for (let before = Number.POSITIVE_INFINITY; size() < before; ) {
      before = size();
      await this.#dropFiles();
      for (const pass of PASSES)
        for (const name of this.best.sources.filter((each) => !each.endsWith(".json"))) await this.#apply(pass, name);
      for (const name of this.best.sources) {
        await this.#takeFirst([this.#withText(name, withoutComments(this.best.files[name] ?? ""))]);
        await this.#takeFirst([this.#withText(name, compacted(await this.#treeOf(name), this.best.files[name] ?? ""))]);
      }
    }
    for (const option of Object.keys(this.best.compilerOptions).filter(
      (name) => !KEPT_OPTIONS.includes(name) && this.best.sources.length === 1,
    )) {
      const { [option]: dropped, ...compilerOptions } = this.best.compilerOptions;
      await this.#takeFirst([{ ...this.best, compilerOptions }]);
    }
  }

  async #dropFiles(): Promise<void> {
    const droppable = (): string[] => this.best.sources.filter((name) => name !== this.#checked[0]);
    for (let size = droppable().length; size > 0; size = Math.floor(size / 2)) {
      for (const gone of chunk(droppable(), size)) {
        const files = Object.fromEntries(Object.entries(this.best.files).filter(([name]) => !gone.includes(name)));
        await this.#takeFirst([
          { ...this.best, files, sources: this.best.sources.filter((name) => !gone.includes(name)) },
        ]);
      }
    }
  }

  /** Tries all of a pass's cuts at once, then halves of them, down to single ones. */
  async #apply(pass: Pass, name: string): Promise<void> {
    const read = async (): Promise<{ cuts: Cut[]; textAfter(cuts: Cut[]): string }> => {
      const [root, text] = [await this.#treeOf(name), this.best.files[name] ?? ""];
      const unused = name === this.#bundledFile ? new UnusedDeclarations(root, text) : undefined;
      const textAfter = (cuts: Cut[]): string =>
        applyEdits(text, unused?.after(editsOf(cuts, text)) ?? editsOf(cuts, text));
      return { cuts: pass(root, text), textAfter };
    };
    let { cuts, textAfter } = await read();
    for (let size = cuts.length; size > 0; size = Math.min(Math.floor(size / 2), cuts.length)) {
      for (let at = 0; at < cuts.length; ) {
        const groups = chunk(cuts.slice(at, at + size * this.#workers.length), size);
        const length = this.best.files[name]?.length ?? 0;
        const texts = groups
          .map(textAfter)
          .map((text, group) => ({ text, group }))
          .filter(({ text }) => text.length < length);
        const taken = texts[(await this.#takeFirst(texts.map(({ text }) => this.#withText(name, text)))) - 1];
        at += size * (taken?.group ?? groups.length);
        if (taken) ({ cuts, textAfter } = await read());
      }
    }
  }
}
