// Compares a rewritten type with the original, on generated inputs.

import type { FileTexts } from "../../../check/state.js";
import type { Fix } from "../../../model/explanation.js";
import type { Import } from "../../../model/program.js";
import { ENOUGH_INPUTS } from "../../../model/results.js";
import {
  compareTypes,
  type InputDifference,
  type Side,
  type TypeComparison,
} from "../../../patterns/compare/compare-types.js";
import { type Literals, literalsIn } from "../../../patterns/compare/literals.js";
import { type HoleKind, type Template, templateOf } from "../../../patterns/compare/template.js";
import { type Value, writeValue } from "../../../patterns/compare/values.js";
import { SMALL_DEPTH } from "../../../patterns/compare/variant-reader.js";
import type { TypeResult } from "../../../patterns/measure/result-reader.js";
import type { Declaration, SyntaxNode } from "../../../source/tree.js";
import { childOf, childrenOf, descendants } from "../../../source/tree.js";
import { getOrCreate, uniqueBy } from "../../../support/collections.js";
import { importSpecifier } from "../../../support/paths.js";
import { plural, truncate } from "../../../support/text.js";
import type { Recursion } from "../../causes/recursion.js";
import type { ProbeProject } from "../../subjects/probe-project.js";

const MOST_DIFFERENCES = 8;
const RESULT_LENGTH = 60;
/** A rewrite that hangs must not use up the budget. */
const BATCH_SECONDS = 4;

export const NOTHING_COMPARED: TypeComparison = { inputsCompared: 0, counterexample: null, edgeDifferences: [] };

/** A type to compare, and how a probe can name it. */
interface Use {
  template: Template;
  imports: Import[];
  setup?: string;
  /** Makes it reachable, in either version of its file. */
  expose(patch: FileTexts): FileTexts;
}

async function subjectUse(probeProject: ProbeProject): Promise<Use[]> {
  const { type = "", setup } = (await probeProject.probe?.(SMALL_DEPTH)) ?? {};
  const template = templateOf(type, (await probeProject.probe?.(1))?.type);
  return template.holes.length > 0
    ? [{ template, imports: probeProject.imports, setup, expose: (patch) => patch }]
    : [];
}

const isArrayType = (constraint: string): boolean => /\[\]$|^(?:Readonly)?Array</.test(constraint);

function fillerFor(constraint: string | undefined, separator: string): string {
  if (constraint === undefined || constraint === "string") return JSON.stringify(separator);
  if (constraint === "number") return "1";
  return isArrayType(constraint) ? "[]" : "any";
}

function kindFor(constraint = ""): HoleKind {
  if (constraint === "string" || constraint === "number" || constraint === "object") return constraint;
  return isArrayType(constraint) ? "tuple" : "unknown";
}

/** The changed type itself, with the input given to the first parameter that it takes apart. */
function changedUse(
  probeProject: ProbeProject,
  recursion: Recursion,
  declaration: Declaration,
  literals: Literals,
): Use {
  const { file, name = "", namespaces, node } = declaration;
  const text = (part: SyntaxNode | undefined): string | undefined => part && recursion.text(declaration, part);
  const parameters = childrenOf(node, "typeParameters");
  const tested = [...descendants(node)].filter(([{ role }]) => role === "checkType").map(([part]) => text(part));
  const driver = Math.max(
    0,
    parameters.findIndex((parameter) => tested.includes(text(childOf(parameter, "name")))),
  );
  const constraints = parameters
    .filter((parameter, at) => at <= driver || !childOf(parameter, "defaultType"))
    .map((parameter) => text(childOf(parameter, "constraint")));
  const [separator = "-"] = literals.separators;
  const write = ([input]: Value[]): string => {
    const given = constraints.map((constraint, at) =>
      at === driver ? writeValue(input as Value) : fillerFor(constraint, separator),
    );
    return `${[...namespaces, name].join(".")}<${given.join(", ")}>`;
  };
  const [root = name] = namespaces;
  const { isModule, text: source } = recursion.outline.files[file] ?? { isModule: false, text: "" };
  return {
    template: {
      holes: [{ kind: kindFor(constraints[driver]), name }],
      strings: constraints.length > 1 ? [separator] : [],
      write,
    },
    imports: isModule ? [{ from: importSpecifier(probeProject.place.folder, file), name: "__Changed", as: root }] : [],
    // At the end, so that it is the same whatever a patch does above.
    expose: (patch) =>
      isModule ? { ...patch, [file]: `${patch[file] ?? source}\nexport { ${root} as __Changed };\n` } : patch,
  };
}

/** Keeps the original's results, so that each further candidate costs half. */
export class RewriteComparer {
  readonly #probeProject: ProbeProject;
  readonly #originals = new Map<string, Promise<TypeResult[]>>();

  constructor(probeProject: ProbeProject) {
    this.#probeProject = probeProject;
  }

  /** `changed` are declarations of the original source, which `recursion` has. */
  async compare(recursion: Recursion, changed: Declaration[], patch: FileTexts): Promise<TypeComparison> {
    const probeProject = this.#probeProject;
    const literals = literalsIn([recursion.outline]);
    const uses = [
      ...(await subjectUse(probeProject)),
      ...changed.map((entry) => changedUse(probeProject, recursion, entry, literals)),
    ];
    const subjectName = probeProject.imports.find(({ as }) => as === "Subject")?.name ?? "Subject";
    const named = (found: InputDifference): InputDifference => ({
      ...found,
      type: found.type.replace(/^Subject\b/, subjectName),
    });

    let inputsCompared = 0;
    let unanswered: TypeComparison["unanswered"];
    const edgeDifferences: InputDifference[] = [];
    for (const use of uses) {
      const found = await compareTypes(this.#original(use), this.#side(use, patch), literals);
      inputsCompared += found.inputsCompared;
      unanswered ??= found.unanswered;
      if (found.counterexample)
        return { inputsCompared, counterexample: named(found.counterexample), edgeDifferences: [] };
      edgeDifferences.push(...found.edgeDifferences.map(named));
    }
    const distinct = uniqueBy(edgeDifferences, ({ type }) => type);
    return { inputsCompared, counterexample: null, edgeDifferences: distinct, unanswered };
  }

  #side({ template, imports, setup, expose }: Use, patch: FileTexts): Side {
    return {
      template,
      read: async (types) =>
        (await this.#probeProject.reader(expose(patch), imports)).readSmall(types, SMALL_DEPTH, setup, BATCH_SECONDS),
    };
  }

  #original(use: Use): Side {
    const { template, read } = this.#side(use, {});
    const keyOf = (types: string[]): string => JSON.stringify([use.imports, types]);
    return { template, read: (types) => getOrCreate(this.#originals, keyOf(types), () => read(types)) };
  }
}

export function describeDifference({ type, results: [before, after] }: InputDifference): string {
  return `${type}: was ${truncate(before, RESULT_LENGTH)}, is ${truncate(after, RESULT_LENGTH)}`;
}

function describeInputs(count: number): string {
  if (count === 0) return "No generated input could be given to the changed types, so none was compared.";
  const inputs = plural(count, "generated input");
  return count < ENOUGH_INPUTS
    ? `Only ${inputs} could be compared, which is too few to call the changed types the same.`
    : `The changed types give the original's result on ${inputs}.`;
}

/** What a rewritten type was compared on, and where it differs. */
export function describeComparison({
  inputsCompared,
  edgeDifferences,
  unanswered,
}: TypeComparison): Pick<Fix, "differences"> & { note: string } {
  const listed = edgeDifferences.slice(0, MOST_DIFFERENCES).map(describeDifference);
  const rest = edgeDifferences.slice(MOST_DIFFERENCES).map(({ type }) => type);
  const edges =
    " Of the edge cases (readonly, optional, rest, unions, never, any and the like), these give another result:";
  const cutShort = unanswered ? ` Others were not compared. ${unanswered.message}` : "";
  return {
    note: describeInputs(inputsCompared) + cutShort + (listed.length > 0 ? edges : ""),
    differences: [...listed, ...(rest.length > 0 ? [`and ${rest.join(", ")}`] : [])],
  };
}
