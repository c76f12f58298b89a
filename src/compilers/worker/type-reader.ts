// The classic and the native checker have the same methods for this, under the same names.
import type TS from "typescript-6";
import { type CompilerType, HOLDER_KEYS, type TypeReader } from "./backend.js";

export interface TypeSource {
  checker: TS.TypeChecker;
  flags: Record<"Union" | "Intersection" | "Object", number>;
  constituentsOf(type: TS.Type): readonly TS.Type[];
  typesOf(properties: TS.Symbol[]): TS.Type[];
  /** Its properties, its call signatures, and the types of its index signatures. */
  membersOf(type: TS.Type): [TS.Symbol[], readonly TS.Signature[], TS.Type[]];
  isFromLibrary(symbol: TS.Symbol): boolean;
  work(): number | null;
}

const REFERENCE_FLAG = 1 << 2;
/** A class, an interface or a reference. Asking any other type for its symbol would only cost time. */
const DECLARED_FLAGS = 0b111;
const INTERFACE_FLAG = 1 << 6;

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
    const symbol = (type as TS.ObjectType).objectFlags & DECLARED_FLAGS ? type.getSymbol() : undefined;
    if (symbol && symbol.flags & INTERFACE_FLAG && isFromLibrary(symbol)) {
      return under(symbol.name === "Promise" ? HOLDER_KEYS.promise : HOLDER_KEYS.other, given());
    }
    const [all, signatures, indexed] = source.membersOf(type);
    const properties = all.filter((property) => !isFromLibrary(property));
    const returned = signatures.slice(-1).map((signature) => checker.getReturnTypeOfSignature(signature));
    return [
      ...source.typesOf(properties).map((part, index): [string, CompilerType] => [properties[index]?.name ?? "", part]),
      ...under(HOLDER_KEYS.other, indexed),
      ...under(HOLDER_KEYS.function, returned),
    ];
  }

  return {
    typeAt: (name) => checker.getTypeAtLocation(name as unknown as TS.Node),
    membersOf: (type) => (type.flags & flags.Union ? constituentsOf(type as TS.Type) : [type]),
    isObject: (type) => isObject(type as TS.Type),
    partsOf: (type) => partsOf(type as TS.Type),
    isAssignable: (from, to) => checker.isTypeAssignableTo(from as TS.Type, to as TS.Type),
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
