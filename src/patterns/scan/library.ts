// Reads the generic types and functions that some modules export.

import type { ExportedType } from "../../check/protocol.js";
import { plugAndPlayAdvice } from "../../engine/compilers/plug-and-play.js";
import type { ProgramSettings } from "../../engine/projects/projects.js";
import type { Worker } from "../../engine/workers/worker.js";
import type { ProbeProgram } from "../../model/program.js";
import { ReferenceGraph } from "../../source/references.js";
import { childOf, contains, type Declaration, descendants } from "../../source/tree.js";
import { unique } from "../../support/collections.js";
import { UserError } from "../../support/errors.js";
import type { ExpressionPlace } from "../expressions.js";
import { probeFileIn } from "../probe-file.js";
import { filesWithoutRecursion, mayPutOffRecursion } from "./recursion.js";
import { type Placed, type Signature, SignatureReader } from "./signatures.js";

export interface GenericExport {
  /** With its namespaces. */
  name: string;
  /** Its name, and where another export has that too, its module or its kind. */
  id: string;
  kind: "type" | "function";
  /** Its position among the modules that were scanned. */
  module: number;
  /** A function may have several, of which the first that takes a growing argument is measured. */
  signatures: Signature[];
  /** It leads to a recursive declaration. */
  isRecursive: boolean;
  /** Its own, in the library's graph. */
  declarations: Declaration[];
  /** Where its result may hold the recursion without running it: the library's files, edited to have none. */
  withoutRecursion?: Record<string, string>;
}

export interface Library {
  graph: ReferenceGraph;
  exports: GenericExport[];
}

/** Further overloads mostly take one argument more, in the same way. */
const MOST_OVERLOADS = 3;

export function programWith(settings: ProgramSettings, folder: string, identity: string, text: string): ProbeProgram {
  const probeFile = probeFileIn(folder, identity);
  return { ...settings, probeFile, virtualFiles: { [probeFile]: text } };
}

class ExportReader {
  readonly #graph: ReferenceGraph;
  readonly #signatures: SignatureReader;
  #withoutRecursion: Record<string, string> | undefined;

  constructor(graph: ReferenceGraph) {
    this.#graph = graph;
    this.#signatures = new SignatureReader(graph);
  }

  /** `use` is an alias that names the export. */
  read({ name, module, file, end, isValue }: ExportedType, use: Declaration): Omit<GenericExport, "id"> | undefined {
    const graph = this.#graph;
    const owners = isValue
      ? graph.referencesOf(use).map(({ to }) => to)
      : graph.outline.declarations.filter((declaration) => declaration.file === file && declaration.node.end === end);
    const overloads = isValue ? this.#overloadsOf(owners, end) : [];
    const recursive = overloads.filter((overload) => this.#leadsToRecursiveAlias(overload));
    const signatures = isValue
      ? this.#functionSignatures(name, recursive.length > 0 ? recursive : overloads)
      : owners.map((owner) => this.#signatures.ofType(name, owner));
    if (signatures.length === 0) return undefined;
    const reached = unique(owners.flatMap((owner) => [owner, ...graph.reachableFrom(owner)]));
    const putsOff = mayPutOffRecursion(graph, isValue ? reached.filter((each) => !owners.includes(each)) : reached);
    if (putsOff) this.#withoutRecursion ??= filesWithoutRecursion(graph);
    return {
      name,
      kind: isValue ? "function" : "type",
      module,
      signatures,
      isRecursive: isValue ? recursive.length > 0 : reached.some((each) => graph.isRecursive(each)),
      declarations: owners,
      withoutRecursion: putsOff ? this.#withoutRecursion : undefined,
    };
  }

  #functionSignatures(name: string, overloads: Placed[]): Signature[] {
    return overloads
      .map((overload) => this.#signatures.ofFunction(name, overload))
      .filter(({ parameters }) => parameters.some(({ only }) => !only))
      .slice(0, MOST_OVERLOADS);
  }

  /** `end` tells a variable from the others of its statement. */
  #overloadsOf(owners: Declaration[], end: number): Placed[] {
    // Callers cannot see the signature of an implementation that has overloads.
    const visible = owners.length > 1 ? owners.filter(({ node }) => !childOf(node, "body")) : owners;
    return visible.flatMap((owner) => {
      const nodes = [...descendants(owner.node)].map(([node]) => node);
      const variable = nodes.find((node) => node.kind === "VariableDeclaration" && node.end === end);
      return this.#signatures.overloadsOf(owner, variable ?? owner.node);
    });
  }

  /** Most classes and interfaces lead back to themselves, and take no work for it, so those do not count here. */
  #leadsToRecursiveAlias({ owner, node }: Placed): boolean {
    const graph = this.#graph;
    const isRecursiveAlias = (declaration: Declaration): boolean =>
      declaration.node.kind === "TypeAliasDeclaration" &&
      childOf(declaration.node, "typeParameters") !== undefined &&
      graph.isRecursive(declaration);
    return graph
      .referencesOf(owner)
      .some(
        (reference) =>
          contains(node, reference.node) && [reference.to, ...graph.reachableFrom(reference.to)].some(isRecursiveAlias),
      );
  }
}

/** `modules` are as the user names them, and the first `required` of them must resolve. */
export async function readLibrary(
  worker: Worker,
  settings: ProgramSettings,
  { folder, importFrom }: ExpressionPlace,
  modules: string[],
  required: number,
): Promise<Library> {
  const imports = importFrom.map((module, index) => `import * as m${index} from ${JSON.stringify(module)};\n`).join("");
  const program = (text: string): ProbeProgram => programWith(settings, folder, importFrom.join(), text);
  const found = await worker.ask("exports", program(imports));
  const absent = importFrom.slice(0, required).find((_, index) => !found[index]);
  if (absent)
    throw new UserError(`${absent}: no such module with types, or it exports nothing.${plugAndPlayAdvice(folder)}`);

  const exported = await worker.ask("exportedTypes", program(imports));
  const uses = exported.map(
    ({ module, name, isValue }, index) => `type __Use${index} = ${isValue ? "typeof " : ""}m${module}.${name};\n`,
  );
  const graph = new ReferenceGraph(await worker.ask("outline", program(imports + uses.join(""))));
  const byName = new Map(graph.outline.declarations.map((declaration) => [declaration.name, declaration]));
  const reader = new ExportReader(graph);
  const all = exported.flatMap((entry, index) => {
    const use = byName.get(`__Use${index}`);
    return (use && reader.read(entry, use)) ?? [];
  });
  // Among namesakes, the plain name goes to the one that a scan is likeliest to show.
  const rankOf = ({ kind, isRecursive }: (typeof all)[number]): number =>
    Number(kind === "function") + (isRecursive ? 0 : 2);
  const ranked = all.toSorted((a, b) => rankOf(a) - rankOf(b));
  const exports = all.map((entry) => {
    const first = ranked.find(({ name }) => name === entry.name);
    const difference = first?.module === entry.module ? entry.kind : modules[entry.module];
    return { ...entry, id: first === entry ? entry.name : `${entry.name} (${difference})` };
  });
  return { graph, exports };
}
