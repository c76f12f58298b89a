// The classic and the native checker have the same methods for this, under the same names.
import type TS from "typescript-6";
import { type CompilerType, HOLDER_KEYS, type TypeReader } from "./backend.js";

export interface TypeSource {
  checker: TS.TypeChecker;
  flags: Record<"Union" | "Intersection" | "Object", number>;
  constituentsOf(type: TS.Type): readonly TS.Type[];
  typesOf(properties: TS.Symbol[]): TS.Type[];
  /** The types of its index signatures. */
  indexedOf(type: TS.Type): TS.Type[];
  isFromLibrary(symbol: TS.Symbol): boolean;
  work(): number | null;
}

const REFERENCE_FLAG = 1 << 2;
const INTERFACE_FLAG = 1 << 6;
const CALL_SIGNATURES = 0;

export function typeReader(source: TypeSource): TypeReader {
  const { checker, flags, constituentsOf, isFromLibrary } = source;
  const under = (key: string, types: readonly TS.Type[]): [string, CompilerType][] => types.map((type) => [key, type]);
  const isObject = (type: TS.Type): boolean =>
    Boolean(type.flags & flags.Object) ||
    (Boolean(type.flags & flags.Intersection) && constituentsOf(type).every(isObject));

  function partsOf(type: TS.Type): [string, CompilerType][] {
    const isReference = Boolean((type as TS.ObjectType).objectFlags & REFERENCE_FLAG);
    const given = (): readonly TS.Type[] => (isReference ? checker.getTypeArguments(type as TS.TypeReference) : []);
    if (isReference && (checker.isTupleType(type) || checker.isArrayType(type)))
      return under(HOLDER_KEYS.array, given());
    const symbol = type.getSymbol();
    if (symbol && symbol.flags & INTERFACE_FLAG && isFromLibrary(symbol)) {
      return under(symbol.name === "Promise" ? HOLDER_KEYS.promise : HOLDER_KEYS.other, given());
    }
    const properties = checker.getPropertiesOfType(type).filter((property) => !isFromLibrary(property));
    const returned = checker
      .getSignaturesOfType(type, CALL_SIGNATURES)
      .slice(-1)
      .map((signature) => checker.getReturnTypeOfSignature(signature));
    return [
      ...source.typesOf(properties).map((part, index): [string, CompilerType] => [properties[index]?.name ?? "", part]),
      ...under(HOLDER_KEYS.other, source.indexedOf(type)),
      ...under(HOLDER_KEYS.function, returned),
    ];
  }

  return {
    typeAt: (name) => checker.getTypeAtLocation(name as unknown as TS.Node),
    membersOf: (type) => (type.flags & flags.Union ? constituentsOf(type as TS.Type) : [type]),
    isObject: (type) => isObject(type as TS.Type),
    partsOf: (type) => partsOf(type as TS.Type),
    textOf(type) {
      const { value, intrinsicName } = type as { value?: unknown; intrinsicName?: string };
      if (typeof value === "string" || typeof value === "number") return JSON.stringify(value);
      // Printing an object type would evaluate it.
      if (isObject(type as TS.Type)) return (type as TS.Type).getSymbol()?.name ?? "";
      return intrinsicName ?? checker.typeToString(type as TS.Type);
    },
    work: source.work,
  };
}
