// Finds a variant's recursive calls, and what holds each of them.
import type { Declaration, SyntaxNode, SyntaxOutline } from "../compilers/protocol.js";
import { descendants, type Reference, referencesIn, textOf } from "../compilers/syntax.js";
import { getOrCreate } from "../support/collections.js";

export type Position =
  | "tail"
  | "deferred"
  | "tuple spread"
  | "template literal"
  | "union"
  | "intersection"
  | "type argument"
  | "interface argument"
  | "element"
  | "condition"
  | "indexed object"
  | "indexed access"
  | "operator";

export interface Call extends Reference {
  position: Position;
}

/** Declarations that all lead back to each other. */
export interface Cycle {
  members: Declaration[];
  calls: Call[];
}

const DEFERRING = [
  "TypeLiteral",
  "MappedType",
  "FunctionType",
  "ConstructorType",
  "InterfaceDeclaration",
  "ClassDeclaration",
];
const LIBRARY_INTERFACES = /^(?:Readonly)?(?:Array|Map|Set)$|^(?:Promise|PromiseLike|Iterable)$/;
const HOLDERS: Record<string, Position> = {
  RestType: "tuple spread",
  TemplateLiteralTypeSpan: "template literal",
  UnionType: "union",
  IntersectionType: "intersection",
  TupleType: "element",
  ArrayType: "element",
  IndexedAccessType: "indexed access",
  TypeOperator: "operator",
};

export function isSpread(node: SyntaxNode): boolean {
  return node.kind === "RestType" || node.children.some(({ role }) => role === "dotDotDotToken");
}

export class RecursionAnalysis {
  readonly outline: SyntaxOutline;
  /** What the probe imports as `Subject`. */
  readonly subject: Declaration | undefined;
  /** Nearest to the subject first. */
  readonly cycles: Cycle[] = [];
  readonly #references = new Map<Declaration, Reference[]>();
  readonly #reachable = new Map<Declaration, Set<Declaration>>();

  constructor(outline: SyntaxOutline, probeFile: string) {
    this.outline = outline;
    const inProbe = outline.declarations.filter(({ file }) => file === probeFile);
    const imported = inProbe
      .flatMap((declaration) => [...descendants(declaration.node)])
      .find(([node]) => node.refersTo?.length && textOf(outline, { file: probeFile }, node) === "Subject");
    this.subject = outline.declarations[imported?.[0].refersTo?.[0] ?? -1];

    const written = outline.declarations.filter(({ file, name }) => file !== probeFile || !name?.startsWith("__"));
    const candidates = this.subject ? [this.subject, ...this.reachableFrom(this.subject)] : written;
    for (const declaration of candidates) {
      const isKnown = this.cycles.some(({ members }) => members.includes(declaration));
      if (isKnown || !this.reachableFrom(declaration).has(declaration)) continue;
      const others = [...this.reachableFrom(declaration)].filter((other) => other !== declaration);
      const members = [declaration, ...others.filter((other) => this.reachableFrom(other).has(declaration))];
      const calls = members
        .flatMap((member) => this.referencesOf(member))
        .filter(({ to }) => members.includes(to))
        .map((reference) => ({ ...reference, position: this.#positionOf(reference) }));
      this.cycles.push({ members, calls });
    }
  }

  get calls(): Call[] {
    return this.cycles.flatMap(({ calls }) => calls);
  }

  referencesOf(declaration: Declaration): Reference[] {
    return getOrCreate(this.#references, declaration, () => referencesIn(this.outline, declaration));
  }

  /** Through one reference or more. */
  reachableFrom(start: Declaration): Set<Declaration> {
    return getOrCreate(this.#reachable, start, () => {
      const reached = new Set(this.referencesOf(start).map(({ to }) => to));
      for (const declaration of reached) for (const { to } of this.referencesOf(declaration)) reached.add(to);
      return reached;
    });
  }

  #positionOf({ from, node, above }: Reference): Position {
    const steps = above.map((parent, index) => ({ parent, child: above[index - 1] ?? node }));
    const objects = above.filter(({ kind }) => DEFERRING.includes(kind));
    // An object that is indexed on the spot defers nothing.
    if (objects.some(({ role }) => role !== "objectType")) return "deferred";
    if (objects.length > 0) return "indexed object";
    for (const { parent, child } of steps) {
      if (child.role === "typeArguments")
        return this.#isInterface(from, parent) ? "interface argument" : "type argument";
      if (child.role === "checkType" || child.role === "extendsType") return "condition";
      const holder = isSpread(parent) ? "tuple spread" : HOLDERS[parent.kind];
      if (holder) return holder;
    }
    return from.node.kind === "TypeAliasDeclaration" ? "tail" : "deferred";
  }

  #isInterface(from: Declaration, reference: SyntaxNode): boolean {
    const target = this.referencesOf(from).find(({ node }) => node === reference)?.to;
    if (target) return DEFERRING.includes(target.node.kind);
    return LIBRARY_INTERFACES.test(textOf(this.outline, from, reference.children[0] ?? reference));
  }
}

/** Whether the compiler keeps an instantiation open while it evaluates the call. */
export function isHeld({ position }: Call): boolean {
  return !["tail", "deferred", "element", "interface argument"].includes(position);
}

/** The calls that a compiler follows while it is still resolving the declaration. */
export function eagerCalls(calls: Call[], defersElements: boolean): Call[] {
  const held = calls.filter(isHeld);
  const undeferred = calls.filter(
    ({ position }) => position === "tail" || (!defersElements && position !== "deferred"),
  );
  return held.length > 0 ? held : undeferred;
}
