// Compares a changed type with the original on inputs that no pattern has.

import type { FileTexts } from "../../../check/state.js";
import { unlessNoAnswer } from "../../../engine/workers/process.js";
import type { Fix } from "../../../model/explanation.js";
import { inputsNamedIn } from "../../../patterns/inputs.js";
import { trialText } from "../../../patterns/probe-source.js";
import { SourceHints } from "../../../patterns/scan/library.js";
import type { Import } from "../../../patterns/variant.js";
import type { Declaration, SyntaxNode } from "../../../source/tree.js";
import { childOf, childrenOf, descendants } from "../../../source/tree.js";
import { unique } from "../../../support/collections.js";
import { importSpecifier } from "../../../support/paths.js";
import { applyEdits, plural, truncate } from "../../../support/text.js";
import { tokensOf } from "../../../support/tokens.js";
import type { Recursion } from "../../causes/recursion.js";
import type { ProbeProject } from "../../subjects/probe-project.js";

const EDGES = [
  ...[
    "[]",
    "readonly []",
    "readonly [1, 2]",
    "[1, 2?]",
    "[1, ...2[]]",
    "[1, 2, ...3[]]",
    "[...1[], 2]",
    "1[]",
    "readonly 1[]",
    "[1] | [2, 3]",
  ],
  ...['""', '"a" | "b.c"', "string", "{}", "{ readonly a?: 1 }", "number", "never", "any"],
];
/** A difference on one of these is no edge case: the rewrite is wrong. */
const ORDINARY = ["[1, 2, 3]", '["a", "b", "c"]', "[[1], [2, [3]]]", '"abc"', "{ a: { b: 1[][] } }", '"a"[][]', "3"];
const DEPTH = 3;
const MOST_DIFFERENCES = 8;

export interface EdgeDifference {
  expression: string;
  before: string;
  after: string;
  isOrdinary: boolean;
}

export interface EdgeReport {
  /** How many inputs fitted and were compared. */
  compared: number;
  differences: EdgeDifference[];
}

/** One type, with a hole for the input. */
interface Use {
  write(input: string): string;
  inputs: string[];
  imports: Import[];
  /** Makes it reachable, in either version of its file. */
  expose(patch: FileTexts): FileTexts;
}

async function subjectUse(bench: ProbeProject): Promise<Use[]> {
  const { type = "", setup } = (await bench.probe?.(DEPTH)) ?? {};
  const [name] = inputsNamedIn(type).filter((input) => input !== "Repeat" && input !== "TupleOf");
  if (!name || setup) return [];
  const uses = tokensOf(type).flatMap((token, at, tokens) =>
    token.text === "Input" && tokens[at + 2]?.text === name
      ? { start: token.start, end: tokens[at + 2]?.end ?? 0 }
      : [],
  );
  const write = (input: string): string =>
    applyEdits(
      type,
      uses.map((span) => ({
        ...span,
        text: /^[\w"[{].* \| /.test(input) && /^[[ ]\S/.test(type.slice(span.end)) ? `(${input})` : input,
      })),
    );
  return [{ write, inputs: EDGES, imports: bench.imports, expose: (patch) => patch }];
}

function fillerFor(constraint: string | undefined, pieces: string[]): string {
  if (constraint === undefined || constraint === "string") return JSON.stringify(pieces[0] ?? "-");
  if (constraint === "number") return "1";
  return /\[\]$|^(?:Readonly)?Array</.test(constraint) ? "[]" : "any";
}

/** The changed type itself, with the input given to the first parameter that it takes apart. */
function changedUse(bench: ProbeProject, recursion: Recursion, declaration: Declaration): Use {
  const { file, name = "", namespaces, node } = declaration;
  const text = (part: SyntaxNode | undefined): string | undefined => part && recursion.text(declaration, part);
  const parameters = childrenOf(node, "typeParameters");
  const tested = [...descendants(node)].filter(([{ role }]) => role === "checkType").map(([part]) => text(part));
  const driver = Math.max(
    0,
    parameters.findIndex((parameter) => tested.includes(text(childOf(parameter, "name")))),
  );
  const pieces = new SourceHints(recursion).piecesOf(declaration);
  const given = parameters.filter((parameter, at) => at <= driver || !childOf(parameter, "defaultType"));
  const [root = name] = namespaces;
  const { isModule, text: source } = recursion.outline.files[file] ?? { isModule: false, text: "" };
  return {
    write: (input) =>
      `${[...namespaces, name].join(".")}<${given.map((parameter, at) => (at === driver ? input : fillerFor(text(childOf(parameter, "constraint")), pieces))).join(", ")}>`,
    inputs: [
      ...ORDINARY,
      ...pieces.slice(0, 2).map((piece) => JSON.stringify(["ab", "Cd", "e"].join(piece))),
      ...EDGES,
    ],
    imports: isModule ? [{ from: importSpecifier(bench.place.folder, file), name: "__Changed", as: root }] : [],
    // At the end, so that it is the same whatever a patch does above.
    expose: (patch) =>
      isModule ? { ...patch, [file]: `${patch[file] ?? source}\nexport { ${root} as __Changed };\n` } : patch,
  };
}

/** Keeps the original's results, so that each further candidate costs half. */
export class EdgeCheck {
  readonly #bench: ProbeProject;
  readonly #originals = new Map<string, Promise<{ input: string; fingerprint: string; text?: string }[]>>();

  constructor(bench: ProbeProject) {
    this.#bench = bench;
  }

  /** `changed` are declarations of the original source, which `recursion` has. */
  async compare(recursion: Recursion, changed: Declaration[], patch: FileTexts): Promise<EdgeReport> {
    const bench = this.#bench;
    const report: EdgeReport = { compared: 0, differences: [] };
    const subjectName = bench.imports.find(({ as }) => as === "Subject")?.name ?? "Subject";
    for (const use of [
      ...(await subjectUse(bench)),
      ...changed.map((declaration) => changedUse(bench, recursion, declaration)),
    ]) {
      const key = use.write("never");
      if (!this.#originals.has(key)) this.#originals.set(key, this.#sampleOriginal(use));
      for (const { input, fingerprint, text = "" } of (await this.#originals.get(key)) ?? []) {
        const type = use.write(input);
        const after = await bench.sample({ type }, DEPTH, use.expose(patch), use.imports, true);
        const expression = type.replace(/^Subject\b/, subjectName);
        report.compared += 1;
        if (after?.fingerprint === fingerprint || report.differences.some((known) => known.expression === expression))
          continue;
        report.differences.push({
          expression,
          before: truncate(text, 60),
          after: truncate(after?.text ?? "no answer", 60),
          isOrdinary: !EDGES.includes(input),
        });
      }
    }
    return report;
  }

  /** Only the inputs that the original takes without an error. */
  async #sampleOriginal(use: Use): Promise<{ input: string; fingerprint: string; text?: string }[]> {
    const bench = this.#bench;
    const [worker, exposed] = [await bench.worker(), use.expose({})];
    const samples = [];
    for (const input of unique(use.inputs)) {
      const type = use.write(input);
      const program = await bench.program(
        worker,
        `${trialText([type], DEPTH, use.imports).text}declare const used: __Trial0;`,
        exposed,
      );
      const answer = await unlessNoAnswer(worker.ask("check", program, []));
      const sample =
        answer?.diagnostics.length === 0 && (await bench.sample({ type }, DEPTH, exposed, use.imports, true));
      if (sample) samples.push({ input, ...sample });
    }
    return samples;
  }
}

/** What a rewritten type was compared on, and where it differs. */
export function describeEdges({ compared, differences }: EdgeReport): Pick<Fix, "differences"> & { note: string } {
  const listed = differences
    .slice(0, MOST_DIFFERENCES)
    .map(({ expression, before, after }) => `${expression}: was ${before}, is ${after}`);
  const rest = differences.slice(MOST_DIFFERENCES).map(({ expression }) => expression);
  return {
    note:
      compared === 0
        ? "No other input could be given to the changed types, so none was compared."
        : `Of ${plural(compared, "other input")} (empty, readonly, optional, rest, unions, never, any and the like), ${differences.length === 0 ? "none gives another result." : "these give another result:"}`,
    differences: [...listed, ...(rest.length > 0 ? [`and ${rest.join(", ")}`] : [])],
  };
}
