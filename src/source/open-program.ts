// What the classic and the native compiler have in common, as seen from inside a worker.

import type { Diagnostic } from "../model/program.js";
import type { Kind } from "./tree.js";

/** What the classic and the native syntax trees have in common. */
export interface Node {
  kind: number;
  flags: number;
  pos: number;
  end: number;
  parent?: Node;
  text?: string;
  name?: Node;
  type?: Node;
  body?: Node;
  propertyName?: Node;
  moduleSpecifier?: Node;
  expression?: Node;
  qualifier?: Node;
  right?: Node;
  statements?: readonly Node[];
  typeParameters?: readonly Node[];
  heritageClauses?: readonly Node[];
  types?: readonly Node[];
  typeName?: Node;
  jsDoc?: readonly Node[];
  typeArguments?: readonly Node[];
  arguments?: readonly Node[];
  tags?: readonly Node[];
  tagName?: Node;
  getStart(): number;
  getSourceFile(): SourceFile;
  forEachChild(visit: (child: Node) => void): void;
}

export interface SourceFile extends Node {
  fileName: string;
  text: string;
  statements: readonly Node[];
  /** The specifiers of its imports and re-exports. Those that options imply have no position. */
  imports?: readonly Node[];
  moduleAugmentations?: readonly Node[];
  libReferenceDirectives?: readonly unknown[];
  referencedFiles?: readonly { fileName: string }[];
  externalModuleIndicator?: unknown;
  commonJsModuleIndicator?: unknown;
}

export interface CompilerType {
  flags: number;
}

/** A constructor, a type predicate, or a container of the standard library with its number of type arguments: `Map 2`. */
export type Sealed = "new" | "abstract new" | "is" | "asserts" | `${string} ${number}`;

/** The keys under which a type holds others that are no properties of it. */
export const HOLDER_KEYS = {
  array: "\0[]",
  promise: "\0then",
  function: "\0()",
  other: "\0<>",
  sealed: "\0new",
  unread: "\0?",
} as const;

/** Something that an object type holds. */
export interface HeldType {
  key: string;
  type: CompilerType;
  /** What holds it, where that takes a test of its own to open. */
  sealedIn?: Sealed;
}

/** Source text, or a type that is written in that place. */
export type ShapePiece = string | CompilerType;

/** One level of a type, as it would be written: `open`, the entries with `separator` between them, and `close`. */
export interface TypeShape {
  open?: string;
  entries: ShapePiece[][];
  separator: string;
  close?: string;
  /** The order of the entries does not matter. */
  isSet?: boolean;
  /** It is an intersection of objects, and the entries are those of them all. */
  isMerged?: boolean;
  isFunction?: boolean;
}

/** Evaluates types through the compiler's API. */
export interface TypeReader {
  typeAt(name: Node): CompilerType;
  typesAt(names: Node[]): CompilerType[];
  /** Makes `shapeOf` quicker for these types, on a compiler in another process. */
  readAhead?(types: CompilerType[]): void;
  /** The members of a union, or else the type alone. */
  membersOf(type: CompilerType): readonly CompilerType[];
  isObject(type: CompilerType): boolean;
  /** What an object type holds. Of the standard library's types, only their type arguments. The extras are what its
   * constructors, type predicates, earlier overloads and inherited methods hold. */
  partsOf(type: CompilerType, withExtras?: boolean): HeldType[];
  /** Evaluates what an object type holds, and fetches none of it. `false` where it cannot, as for an interface. */
  force(type: CompilerType): boolean;
  /** With `addsUndefined`, what is optional may show `undefined` even under `exactOptionalPropertyTypes`. */
  shapeOf(type: CompilerType, addsUndefined?: boolean): TypeShape;
  isAssignable(source: CompilerType, target: CompilerType): boolean;
  /** Evaluates nothing, so it tells no two object types apart. */
  textOf(type: CompilerType): string;
  /** In full, as it would be written at a node, with `import("…")` before each name that is not in scope there. */
  printAt(type: CompilerType, at: Node, expandsAlias?: boolean): string;
  /** What a variable would be given: `string` for `"a"`. */
  widened(type: CompilerType): CompilerType;
  expectedAt(expression: Node): CompilerType | undefined;
  /** The declaration of the signature that a callback is expected to have. */
  expectedSignature(callback: Node): Node | undefined;
  /** The declaration that a call resolves to, and its type arguments as `printAt` gives them. */
  resolveCall(call: Node): { declaration?: Node; typeArguments: string[] };
  /** The instantiations and comparisons so far, where the compiler counts them. */
  work(): number | null;
  instantiations(): number | null;
}

export interface CompilerSymbol {
  name: string;
  flags: number;
}

/** A program with a checker that has seen nothing else. */
export interface OpenProgram {
  isNative: boolean;
  /** Syntax kinds by name, which differ from version to version. */
  kinds: Record<Kind, number>;
  /** In the order of checking, without the compiler's own libraries. */
  fileNames(): string[];
  libraryNames(): string[];
  sourceFile(file: string): SourceFile | undefined;
  symbolsAt(nodes: Node[]): (CompilerSymbol | undefined)[];
  /** What `{ name }` reads, where `symbolsAt` gives the property that it declares. */
  shorthandValue(property: Node): CompilerSymbol | undefined;
  aliasTarget(alias: CompilerSymbol): CompilerSymbol | undefined;
  /** Without those in the compiler's own libraries. */
  declarationsOf(symbol: CompilerSymbol): Node[];
  isInLibrary(symbol: CompilerSymbol): boolean;
  isDeclared(symbol: CompilerSymbol): boolean;
  exportsOf(module: CompilerSymbol): readonly CompilerSymbol[];
  optionDiagnostics(): Diagnostic[];
  syntaxDiagnostics(file: string): Diagnostic[];
  semanticDiagnostics(file: string): Diagnostic[];
  declarationDiagnostics(file: string): Diagnostic[];
  types(): TypeReader;
  /** Those with no location, once the given files have been checked. */
  globalDiagnostics(checked: string[]): Diagnostic[];
  instantiationCount(): number | null;
  /** From 7.1: works out the types of each group of nodes. Gives the instantiations so far, at first and after each. */
  countsAround?(groups: Node[][]): number[];
}
