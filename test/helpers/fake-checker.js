// A Checker with no compiler, so that the logic above it is tested in milliseconds.
import { setTimeout as sleep } from "node:timers/promises";
import { emptyResult } from "../../src/check/result.ts";
import { positionIn } from "../../src/model/program.ts";

export const COMPILER = { version: "6.0.3", folder: "/compilers/6", libraries: [] };
export const STATE = { tsconfig: "/app/tsconfig.json", compiler: COMPILER };

/** An error at the first `word` in a text. */
export function errorAt(file, text, word, code = 2322, message = `TS${code}`) {
  const start = text.indexOf(word);
  if (start < 0) throw new Error(`There is no ${word} in ${file}.`);
  return { file, start, code, message, nested: [], ...positionIn(text, start) };
}

/** A result with only the given fields, among which may be those of its cost. */
export function resultOf(state, { instantiations = null, milliseconds = 1, ...fields } = {}) {
  const empty = emptyResult(state);
  return { ...empty, cost: { ...empty.cost, instantiations, milliseconds }, ...fields };
}

export class FakeChecker {
  /** Every state that it was given. */
  checked = [];

  /**
   * `answer(state, options)` gives the fields of a result, or "hangs" for a check that only its signal ends.
   * `questions` has a function for each question that may be asked.
   */
  constructor(answer, questions = {}) {
    this.answer = answer;
    this.questions = questions;
  }

  async check(state, options = {}) {
    options.signal?.throwIfAborted();
    this.checked.push(state);
    const fields = await this.answer(state, options);
    if (fields !== "hangs") return resultOf(state, fields);
    await sleep(2 ** 30, undefined, { signal: options.signal }).catch(() => {});
    throw options.signal.reason;
  }

  async ask(state, question, args, options = {}) {
    options.signal?.throwIfAborted();
    if (!this.questions[question]) throw new Error(`The fake checker was asked for ${question}.`);
    return this.questions[question](state, args, options);
  }

  async load({ tsconfig, compiler, options = {} }) {
    const config = { file: tsconfig, compilerOptions: options, files: [], references: [], configFiles: [tsconfig] };
    return { version: compiler.version, compilerOptions: options, rootFiles: [], config };
  }

  warmUp() {}

  async release() {}
}
