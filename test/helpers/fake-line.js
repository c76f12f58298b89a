// A line of a small project, and a fake compiler whose errors depend on the words in its text.
import { checkLine } from "../../src/experiments/check-line.ts";
import { Experiments } from "../../src/experiments/experiments.ts";
import { Line } from "../../src/experiments/line.ts";
import { Budget } from "../../src/support/budget.ts";
import { errorAt, FakeChecker, STATE } from "./fake-checker.js";

export const FILE = "/app/a.ts";
export const TEXT = "const first = other;\nconst second = deep(value);\n";
export const textIn = (state) => state.files?.[FILE] ?? TEXT;

export function spanOf(word) {
  const start = TEXT.indexOf(word);
  return { start, end: start + word.length };
}

export const replace = (word, text) => [{ file: FILE, ...spanOf(word), text }];

const statements = TEXT.trim().split("\n").map(spanOf);

/** The second line of `TEXT`. */
export const LINE = new Line({
  place: { file: FILE, line: 2 },
  state: STATE,
  project: { compilerOptions: {}, rootFiles: [FILE] },
  files: [FILE],
  texts: { [FILE]: TEXT },
  code: {
    declarations: [{ file: FILE, distance: 0, node: { kind: "VariableStatement", ...statements[1], children: [] } }],
    files: { [FILE]: { text: TEXT, statements, imports: [] } },
    body: [],
    packageFiles: [],
    unresolved: [],
  },
});

/** The first `deep` is too deep, as a type that fails is reported once. Each other word here is an error of its own. */
export function errorsIn(state) {
  const text = textIn(state);
  const codes = { deep: 2589, wrong: 2322, unused: 6133 };
  return Object.entries(codes).flatMap(([word, code]) => (text.includes(word) ? errorAt(FILE, text, word, code) : []));
}

export const wordChecker = (questions) => new FakeChecker((state) => ({ diagnostics: errorsIn(state) }), questions);

export async function experimentsOn(checker, settings = {}) {
  const own = await checkLine(checker, LINE);
  return new Experiments({ own, search: own, budget: new Budget(60), ...settings });
}
