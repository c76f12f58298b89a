// The recursive calls in some source, what holds each, and which of them the compiler had open.

import { type Declared, repeatedIn } from "../../model/gauges.js";
import type { Span } from "../../model/program.js";
import type { DetailedReading } from "../../model/readings.js";
import type { Reference } from "../../source/references.js";
import { ReferenceGraph } from "../../source/references.js";
import type { Declaration, Kind, SyntaxNode, SyntaxOutline } from "../../source/tree.js";
import { childOf, contains, textOf } from "../../source/tree.js";
import { lineAt } from "../../support/text.js";

export const POSITIONS = {
  tail: "in tail position",
  deferred: "inside an object type",
  "mapped array": "held by a mapped type over an array or tuple",
  "tuple spread": "held by a tuple spread",
  "template literal": "held by a template literal",
  union: "held by a union",
  intersection: "held by an intersection",
  "type argument": "held by a type argument",
  element: "an element of an array or tuple",
  condition: "held by the condition that tests it",
  "indexed object": "held by an object type that is indexed at once",
  "indexed access": "held by an indexed access",
  operator: "held by a type operator",
} as const;

export type Position = keyof typeof POSITIONS;

export interface Call extends Reference {
  position: Position;
}

const DEFERRING: Kind[] = [
  "TypeLiteral",
  "MappedType",
  "FunctionType",
  "ConstructorType",
  "InterfaceDeclaration",
  "ClassDeclaration",
];
const EAGER_HOLDERS: Position[] = ["tuple spread", "template literal", "union", "intersection", "indexed object"];
const HOLDERS: Partial<Record<Kind, Position>> = {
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

/** Those that pass a test, or all where none does. */
function preferring(calls: Call[], test: (call: Call) => boolean): Call[] {
  return calls.some(test) ? calls.filter(test) : calls;
}

export class Recursion extends ReferenceGraph {
  /** The declarations that fill the gauge. */
  readonly culprits: Declaration[];
  /** The pieces of source that were open again and again. */
  readonly openSpans: DetailedReading["openSpans"];
  readonly #enteredSpans: DetailedReading["enteredSpans"];

  constructor(outline: SyntaxOutline, reading: DetailedReading | undefined) {
    super(outline);
    const repeated = repeatedIn(reading?.stack ?? []).filter(({ count }) => count > 1);
    const least = Math.max(2, Math.min(...repeated.map(({ count }) => count)) / 2);
    this.culprits = repeated.flatMap((frame) => this.declarationOf(frame) ?? []);
    this.openSpans = (reading?.openSpans ?? []).filter(({ count }) => count >= least);
    this.#enteredSpans = reading?.enteredSpans ?? [];
  }

  text(declaration: Pick<Declaration, "file">, node: SyntaxNode): string {
    return textOf(this.outline, declaration, node);
  }

  lineOf({ file }: Pick<Declaration, "file">, offset: number): number {
    return lineAt(this.outline.files[file]?.text ?? "", offset);
  }

  declarationOf({ name, file, line }: Declared): Declaration | undefined {
    return this.outline.declarations.find(
      (entry) =>
        entry.file === file &&
        entry.name === name &&
        this.lineOf(entry, (childOf(entry.node, "name") ?? entry.node).start) === line,
    );
  }

  isOpen({ file }: Declaration, { start, end }: Span): boolean {
    return this.openSpans.some((span) => span.file === file && span.start === start && span.end === end);
  }

  /** The references in a declaration that lead back to it. */
  callsIn(declaration: Declaration): Call[] {
    return this.referencesOf(declaration)
      .filter(({ to }) => to === declaration || this.reachableFrom(to).has(declaration))
      .map((reference) => ({ ...reference, position: this.#positionOf(reference) }));
  }

  /** The recursive calls that were waiting for their results at the peak. */
  get openCalls(): Call[] {
    return this.culprits.flatMap((culprit) =>
      this.#openAmong(preferring(this.callsIn(culprit), (call) => this.#wasReached(call))),
    );
  }

  /** Conditional types outside the object that holds a call may have been settled long before it is read. */
  #wasReached({ from, above }: Call): boolean {
    const object = above.findIndex(({ kind }) => DEFERRING.includes(kind));
    return (object < 0 ? above : above.slice(0, object))
      .filter(({ kind }) => kind === "ConditionalType")
      .every(({ start, end }) =>
        this.#enteredSpans.some((span) => span.file === from.file && span.start === start && span.end === end),
      );
  }

  #openAmong(calls: Call[]): Call[] {
    const holderIsOpen = ({ from, above }: Call): boolean =>
      above.some((node) => node.kind !== "ConditionalType" && this.isOpen(from, node));
    // The same call, written in two branches, is one type. A container would be open around the one that runs.
    const seen = calls.filter(({ from, node }) => this.isOpen(from, node));
    if (seen.length > 0)
      return preferring(seen, (call) => !EAGER_HOLDERS.includes(call.position) || holderIsOpen(call));
    // A call to an alias that is no conditional type is replaced by that alias's body, and so is never open itself.
    const inlined = calls.filter((call) => call.position !== "tail" && holderIsOpen(call));
    const isDirect = ({ to, position }: Call): boolean =>
      this.culprits.includes(to) && !["tail", "deferred", "element"].includes(position);
    return inlined.length > 0 ? preferring(inlined, ({ position }) => position !== "deferred") : calls.filter(isDirect);
  }

  /** Calls whose arguments hold what was open: each step's argument waits for that of the step before. */
  get lazyArguments(): { call: Call; argument: SyntaxNode }[] {
    const culpritsIn = (from: Declaration, node: SyntaxNode): boolean =>
      this.referencesOf(from).some(
        (inner) => contains(node, inner.node) && inner.to !== from && this.culprits.includes(inner.to),
      );
    return this.outline.declarations
      .filter(
        (declaration) =>
          this.culprits.includes(declaration) ||
          this.referencesOf(declaration).some(({ to }) => this.culprits.includes(to)),
      )
      .flatMap((declaration) => this.callsIn(declaration))
      .flatMap((call) =>
        call.node.children
          .filter(({ role }) => role === "typeArguments")
          .filter(
            (argument) =>
              this.openSpans.some((span) => span.file === call.from.file && contains(argument, span)) ||
              culpritsIn(call.from, argument),
          )
          .map((argument) => ({ call, argument })),
      );
  }

  #positionOf({ from, node, above }: Reference): Position {
    const objects = above.filter(({ kind }) => DEFERRING.includes(kind));
    // Instantiating a mapped type opens its properties only where it is given an array or a tuple.
    const isEager = (object: SyntaxNode): boolean => object.kind === "MappedType" && this.isOpen(from, object);
    const lazy = objects.filter(({ role }) => role !== "objectType");
    if (lazy.length > 0) return lazy.every(isEager) ? "mapped array" : "deferred";
    if (objects.length > 0) return "indexed object";
    for (const [index, parent] of above.entries()) {
      const { role } = above[index - 1] ?? node;
      if (role === "typeArguments") return "type argument";
      if (role === "checkType" || role === "extendsType") return "condition";
      const holder = isSpread(parent) ? "tuple spread" : HOLDERS[parent.kind];
      if (holder) return holder;
    }
    return from.node.kind === "TypeAliasDeclaration" ? "tail" : "deferred";
  }
}
