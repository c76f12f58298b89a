// The parts of the classic checker's own objects that the gauges look at. None is in its public API.
import type TS from "typescript-6";

export interface ConditionalRoot {
  node: TS.ConditionalTypeNode;
  aliasSymbol?: TS.Symbol;
  checkType: TS.Type;
}

export interface Type extends TS.Type {
  root?: ConditionalRoot;
  /** Of a reference whose arguments are resolved late. */
  node?: TS.Node;
  objectType?: Type;
  baseType?: Type;
  type?: Type;
  types?: Type[];
  resolvedTypeArguments?: Type[];
  value?: unknown;
}

/** From 3.9. Before that a mapper is a function, which has none of these. */
export interface Mapper {
  source?: Type;
  target?: Type;
  sources?: Type[];
  targets?: Type[];
  mapper1?: Mapper;
  mapper2?: Mapper;
}

/** What was open at one moment. */
export interface Snapshot {
  /** The conditional types that each open type had gone through. */
  entered?: Set<ConditionalRoot>[];
  /** The instantiations or the compared types, outermost first. */
  types: Type[];
  /** For each instantiation, the conditional type that its tail calls had led to. */
  roots?: (ConditionalRoot | undefined)[];
  /** The tail calls that the innermost one had made. */
  tailCalls?: [ConditionalRoot, number][];
  mappers?: (Mapper | undefined)[];
}
