// Takes from a folder all that can go while the verdict stays the same.

import { isDeepStrictEqual } from "node:util";
import type { ArgumentsOf, Checker, Question } from "../check/checker.js";
import type { Answer } from "../check/protocol.js";
import { smallestSubset } from "../check/smallest-subset.js";
import type { Session } from "../engine/session.js";
import { NoAnswerError } from "../engine/workers/process.js";
import type { SyntaxNode } from "../source/tree.js";
import { OutOfTime } from "../support/budget.js";
import { sumOf, without } from "../support/collections.js";
import { applyEdits, linesOf, plural } from "../support/text.js";
import type { Candidate, Goal } from "./candidate.js";
import { keepsError, stateOf } from "./candidate.js";
import type { Folder } from "./folder.js";
import type { Pass } from "./passes.js";
import { editsOf, PASSES } from "./passes.js";
import { NOWHERE } from "./portable-options.js";
import { compacted, withoutComments } from "./tidy.js";
import { MARK, UnusedDeclarations } from "./unused.js";

const KEPT_OPTIONS = ["noEmit", "strict", "target", "lib", "types", "module"];

const lengthOf = ({ files }: Folder): number => sumOf(Object.values(files).map(({ length }) => length));

export const linesIn = ({ files, sources }: Folder): number =>
  sources.reduce((sum, name) => sum + linesOf(files[name] ?? "").filter((line) => line.trim()).length, 0);

export class Minimizer {
  readonly #goal: Goal;
  readonly #session: Session;
  readonly #checker: Checker;
  /** The smallest folder so far that keeps the error. */
  #best: Candidate;
  readonly #bundledFile: string;

  /** `checked` has the file with the error first, and then those that are checked with it. */
  constructor(session: Session, checker: Checker, start: Folder, checked: string[], goal: Goal) {
    this.#session = session;
    this.#checker = checker;
    this.#best = { folder: start, checked };
    this.#goal = goal;
    this.#bundledFile = checked[0]?.endsWith("sx") ? "repro.tsx" : "repro.ts";
  }

  get best(): Folder {
    return this.#best.folder;
  }

  /** `bundled` is the original as one module. False if the time ran out, or the session was aborted. */
  async run(bundled: string | undefined): Promise<boolean> {
    try {
      const isBundled = bundled !== undefined && (await this.#takeBundle(bundled));
      if (!isBundled) {
        await this.#takeIfKept(this.best);
        await this.#reduce();
        const { checked, errorLine = 1 } = this.#best;
        const [before, last] = await this.#ask("bundle", [{ file: `${NOWHERE}/${checked[0]}`, line: errorLine }]);
        if (!(await this.#takeBundle(`${before}\n${MARK}${last}\n`))) return true;
      }
      await this.#reduce();
      return true;
    } catch (error) {
      if (error instanceof OutOfTime || error instanceof NoAnswerError || this.#session.isAborted) return false;
      throw error;
    }
  }

  /** Declaration files that nothing checked before are checked now, and may have errors of their own to take away. */
  async #takeBundle(text: string): Promise<boolean> {
    // One module has no runtime of JSX to import.
    const { rootDir, paths, jsx, jsxImportSource, importHelpers, ...kept } = this.best.compilerOptions;
    const compilerOptions = this.#bundledFile.endsWith("sx") ? { ...kept, jsx: "preserve" } : kept;
    const sources = [this.#bundledFile];
    for (const code of [withoutComments(text), text]) {
      const folder = { files: { [this.#bundledFile]: code }, compilerOptions, sources };
      if (this.#take(await this.#test(folder, { folder, checked: sources }))) return true;
    }
    return false;
  }

  #test(folder: Folder, base: Candidate = this.#best): Promise<Candidate | undefined> {
    return keepsError(this.#checker, folder, base, this.#goal, this.#session.limits.timeoutSeconds);
  }

  #take(candidate: Candidate | undefined): boolean {
    if (!candidate) return false;
    this.#best = candidate;
    this.#goal.onProgress(
      `Down to ${plural(linesIn(this.best), "line")} in ${plural(this.best.sources.length, "file")}`,
    );
    return true;
  }

  async #takeIfKept(folder: Folder): Promise<boolean> {
    return this.#take(await this.#test(folder));
  }

  #withText(name: string, text: string): Folder {
    return { ...this.best, files: { ...this.best.files, [name]: text } };
  }

  #ask<Name extends Question>(question: Name, args: ArgumentsOf<Name>): Promise<Answer<Name>> {
    const { compiler, budget } = this.#goal;
    return this.#checker.ask(stateOf(this.#best, compiler), question, args, { signal: budget.signal });
  }

  #treeOf(name: string): Promise<SyntaxNode> {
    return this.#ask("syntaxOf", [`${NOWHERE}/${name}`]);
  }

  async #reduce(): Promise<void> {
    const size = (): number => Object.values(this.best.files).join("").replace(/\s/g, "").length;
    for (let before = Number.POSITIVE_INFINITY; size() < before; ) {
      before = size();
      await this.#dropFiles();
      for (const pass of PASSES)
        for (const name of this.best.sources.filter((each) => !each.endsWith(".json"))) await this.#apply(pass, name);
      for (const name of this.best.sources) {
        await this.#takeIfKept(this.#withText(name, withoutComments(this.best.files[name] ?? "")));
        await this.#takeIfKept(this.#withText(name, compacted(await this.#treeOf(name), this.best.files[name] ?? "")));
      }
    }
    if (this.best.sources.length > 1) return;
    for (const option of without(Object.keys(this.best.compilerOptions), KEPT_OPTIONS)) {
      const { [option]: dropped, ...compilerOptions } = this.best.compilerOptions;
      await this.#takeIfKept({ ...this.best, compilerOptions });
    }
  }

  /** Takes away as many of some items as can go. `folderWithout` gives the folder once some of them are gone. */
  async #takeAway<Item>(items: Item[], folderWithout: (gone: Item[]) => Folder): Promise<void> {
    const found = new WeakMap<Item[], Candidate>();
    const isEnough = async (kept: Item[]): Promise<boolean> => {
      const folder = folderWithout(without(items, kept));
      // An item inside one that has gone already changes nothing, and an edit that adds text is no progress.
      if (lengthOf(folder) >= lengthOf(this.best)) return isDeepStrictEqual(folder.files, this.best.files);
      const candidate = await this.#test(folder);
      if (candidate) found.set(kept, candidate);
      return candidate !== undefined;
    };
    const none: Item[] = [];
    if (await isEnough(none)) this.#take(found.get(none));
    else
      await smallestSubset(items, isEnough, {
        atOnce: this.#session.jobs,
        onSmaller: (kept) => this.#take(found.get(kept)),
      });
  }

  async #dropFiles(): Promise<void> {
    const { folder, checked } = this.#best;
    await this.#takeAway(without(folder.sources, checked.slice(0, 1)), (gone) => {
      const files = Object.fromEntries(Object.entries(folder.files).filter(([name]) => !gone.includes(name)));
      return { ...folder, files, sources: without(folder.sources, gone) };
    });
  }

  async #apply(pass: Pass, name: string): Promise<void> {
    const root = await this.#treeOf(name);
    const text = this.best.files[name] ?? "";
    const unused = name === this.#bundledFile ? new UnusedDeclarations(root, text) : undefined;
    // The search leaves out later items first, and the outer cuts, which come first here, take the most.
    await this.#takeAway(pass(root, text).reverse(), (cuts) => {
      const edits = editsOf(cuts.toReversed(), text);
      return this.#withText(name, applyEdits(text, unused?.after(edits) ?? edits));
    });
  }
}
