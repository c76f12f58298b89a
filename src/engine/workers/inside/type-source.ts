// What the classic and the native back end each supply, so that one reader of types serves both.

import type TS from "typescript-6";
import type { Node } from "../../../source/open-program.js";

export interface Members {
  properties: TS.Symbol[];
  signatures: readonly TS.Signature[];
  constructors: readonly TS.Signature[];
  indexes: { key: string; type: TS.Type; isReadonly: boolean }[];
}

export interface TypeSource {
  checker: TS.TypeChecker;
  flags: Record<"Union" | "Intersection" | "Object" | "EnumLiteral" | "Undefined", number>;
  /** Told of the types that are about to be taken apart, where it is quicker to ask about many at once. */
  readAhead?(types: TS.Type[]): void;
  typesAt(names: TS.Node[]): TS.Type[];
  typeArgumentsOf(reference: TS.Type): readonly TS.Type[];
  constituentsOf(type: TS.Type): readonly TS.Type[];
  membersOf(type: TS.Type): Members;
  typesOf(symbols: readonly TS.Symbol[]): TS.Type[];
  constraintOf(typeParameter: TS.Type): TS.Type | undefined;
  /** Whether a tuple is readonly, and which of its elements are optional or rest. */
  tupleOf(type: TS.Type): { isReadonly: boolean; elementFlags: readonly number[] };
  isReadonly(property: TS.Symbol): boolean;
  isFromLibrary(symbol: TS.Symbol): boolean;
  declarationOf(signature: TS.Signature): Node | undefined;
  printTypeArguments(signature: TS.Signature, at: TS.Node): string[];
  work(): number | null;
  instantiations(): number | null;
}
