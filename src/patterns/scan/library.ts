// Finds the exports that lead to a recursive declaration, and what their source says about their arguments.

import { plugAndPlayAdvice } from "../../engine/compilers/plug-and-play.js";
import type { Worker } from "../../engine/workers/worker.js";
import type { ProbeProgram, Span } from "../../model/program.js";
import type { ProgramSettings } from "../../project/project.js";
import { ReferenceGraph } from "../../source/references.js";
import type { Declaration, Kind, SyntaxNode } from "../../source/tree.js";
import { childOf, childrenOf, descendants, isKind, textOf } from "../../source/tree.js";
import { unique } from "../../support/collections.js";
import { UserError } from "../../support/errors.js";
import { tokensOf } from "../../support/tokens.js";
import { contentOf, templateTextOf } from "../compare/literals.js";
import type { ExpressionPlace } from "../expressions.js";
import { probeFileIn } from "../probe-file.js";

export interface Parameter {
  name: string;
  isOptional: boolean;
  constraint?: Span & { file: string; text: string };
  /** Its constraint names another parameter, so only a whole expression can be tested against it. */
  isDependent: boolean;
  /** Types that its constraint and its default spell out. */
  choices: string[];
}

export interface RecursiveExport {
  /** With its namespaces. */
  name: string;
  /** Its position among the modules that were scanned. */
  module: number;
  parameters: Parameter[];
  /** Pieces of the strings that it and its helpers test for, nearest first. */
  pieces: string[];
}

const MOST_PIECES = 8;
const MOST_CHOICES = 5;
const STRING_KINDS: Kind[] = ["StringLiteral", "NoSubstitutionTemplateLiteral"];

export function programWith(settings: ProgramSettings, folder: string, identity: string, text: string): ProbeProgram {
  const probeFile = probeFileIn(folder, identity);
  return { ...settings, probeFile, virtualFiles: { [probeFile]: text } };
}

export class SourceHints {
  readonly #graph: ReferenceGraph;

  constructor(graph: ReferenceGraph) {
    this.#graph = graph;
  }

  /** The nodes under `node`, and those of the plain aliases that it names. */
  *#spelledOut(
    declaration: Declaration,
    node: SyntaxNode,
    levels = 2,
  ): Generator<[Declaration, SyntaxNode, SyntaxNode[]]> {
    for (const [child, above] of descendants(node)) yield [declaration, child, above];
    const named = this.#graph
      .referencesOf(declaration)
      .filter((reference) => node.start <= reference.node.start && reference.node.end <= node.end);
    for (const { to } of levels > 0 ? named : []) {
      if (!childOf(to.node, "typeParameters")) yield* this.#spelledOut(to, to.node, levels - 1);
    }
  }

  #choicesIn(declaration: Declaration, nodes: (SyntaxNode | undefined)[]): string[] {
    const choices = nodes.flatMap((node) =>
      [...(node ? this.#spelledOut(declaration, node) : [])].flatMap(([owner, child, above]) => {
        const text = (part: SyntaxNode | undefined): string => (part ? textOf(this.#graph.outline, owner, part) : "");
        // An option that is off by default may be the one that makes it recurse.
        if (child.kind === "PropertySignature" && text(childOf(child, "type")) === "boolean")
          return `{ ${text(childOf(child, "name"))}: true }`;
        if (child.kind !== "LiteralType" || above.some(({ kind }) => kind === "PropertySignature")) return [];
        return isKind(child.children[0], ...STRING_KINDS) ? JSON.stringify(contentOf(text(child))) : text(child);
      }),
    );
    return unique(choices).slice(0, MOST_CHOICES);
  }

  parametersOf(declaration: Declaration): Parameter[] {
    const text = (node: SyntaxNode): string => textOf(this.#graph.outline, declaration, node);
    const nodes = childrenOf(declaration.node, "typeParameters");
    const names = nodes.map((node) => text(childOf(node, "name") as SyntaxNode));
    return nodes.map((node, index) => {
      const [constraint, fallback] = [childOf(node, "constraint"), childOf(node, "defaultType")];
      return {
        name: names[index] as string,
        isOptional: fallback !== undefined,
        constraint: constraint && {
          file: declaration.file,
          start: constraint.start,
          end: constraint.end,
          text: text(constraint),
        },
        isDependent: constraint !== undefined && tokensOf(text(constraint)).some((token) => names.includes(token.text)),
        choices: this.#choicesIn(declaration, [constraint, fallback]),
      };
    });
  }

  piecesOf(declaration: Declaration): string[] {
    const pieces = new Set<string>();
    for (const helper of [declaration, ...this.#graph.reachableFrom(declaration)]) {
      const patterns = [...descendants(helper.node)].filter(
        ([{ role }]) => role === "extendsType" || role === "defaultType",
      );
      for (const [owner, node, above] of patterns.flatMap(([pattern]) =>
        [...this.#spelledOut(helper, pattern, 1)].slice(0, 40),
      )) {
        const text = textOf(this.#graph.outline, owner, node);
        const fixed = templateTextOf(node.kind, text);
        if (fixed !== undefined) pieces.add(fixed);
        // A longer string is the name of an option or a key, and no separator.
        else if (STRING_KINDS.includes(node.kind) && above[1]?.kind !== "ImportType" && contentOf(text).length === 1)
          pieces.add(contentOf(text));
      }
      if (pieces.size > MOST_PIECES) break;
    }
    return [...pieces].filter((piece) => piece !== "").slice(0, MOST_PIECES);
  }
}

/** The first `required` of the modules must resolve. */
export async function recursiveExports(
  worker: Worker,
  settings: ProgramSettings,
  { folder, importFrom }: ExpressionPlace,
  required: number,
): Promise<RecursiveExport[]> {
  const imports = importFrom.map((module, index) => `import * as m${index} from ${JSON.stringify(module)};\n`).join("");
  const program = (text: string): ProbeProgram => programWith(settings, folder, importFrom.join(), text);
  const found = await worker.ask("exports", program(imports));
  const absent = importFrom.slice(0, required).find((_, index) => !found[index]);
  if (absent)
    throw new UserError(`${absent}: no such module with types, or it exports nothing.${plugAndPlayAdvice(folder)}`);

  const exported = await worker.ask("exportedTypes", program(imports));
  const uses = exported.map(({ module, name }, index) => `type Use${index} = m${module}.${name};\n`).join("");
  const graph = new ReferenceGraph(await worker.ask("outline", program(imports + uses)));
  const declarations = new Map(graph.outline.declarations.map((entry) => [`${entry.file}:${entry.node.end}`, entry]));
  const reader = new SourceHints(graph);
  return exported.flatMap(({ module, name, file, end }) => {
    const declaration = declarations.get(`${file}:${end}`);
    if (!declaration || ![...graph.reachableFrom(declaration)].some((reached) => graph.isRecursive(reached))) return [];
    return { name, module, parameters: reader.parametersOf(declaration), pieces: reader.piecesOf(declaration) };
  });
}
