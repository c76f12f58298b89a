// The classic and the native checker have most of the methods for this under the same names.

import type TS from "typescript-6";
import type { CompilerType, HeldType, Sealed, TypeReader } from "../../../source/open-program.js";
import { HOLDER_KEYS } from "../../../source/open-program.js";
import {
  ABSTRACT_SIGNATURE_FLAG,
  DECLARED_FLAGS,
  INTERFACE_FLAG,
  NO_TRUNCATION,
  REFERENCE_FLAG,
  ShapeReader,
} from "./type-shape.js";
import type { Members, TypeSource } from "./type-source.js";

/** Prints what an alias stands for, and not its name. */
const IN_TYPE_ALIAS = 1 << 23;
/** By the kind of a predicate on a parameter. */
const PREDICATES: Record<number, Sealed> = { 1: "is", 3: "asserts" };
const FULLY_QUALIFIED = 1 << 6;
export const AS_SOURCE: number = NO_TRUNCATION | FULLY_QUALIFIED;

export function typeReader(source: TypeSource): TypeReader {
  const { checker, flags, constituentsOf, isFromLibrary } = source;
  const under = (key: string, types: readonly TS.Type[]): HeldType[] => types.map((type) => ({ key, type }));
  const shapes = new ShapeReader(source, false);
  const inexactShapes = new ShapeReader(source, true);
  const isObject = (type: TS.Type): boolean =>
    Boolean(type.flags & flags.Object) ||
    (Boolean(type.flags & flags.Intersection) && constituentsOf(type).some(isObject));

  function signatureParts(signature: TS.Signature | undefined): HeldType[] {
    if (!signature) return [];
    const taken = source.typesOf(signature.getParameters());
    return under(HOLDER_KEYS.function, [
      checker.getReturnTypeOfSignature(signature),
      ...taken,
      ...(signature.getTypeParameters() ?? []).flatMap((parameter) => source.constraintOf(parameter) ?? []),
    ]);
  }

  function extraParts({ signatures, constructors, properties }: Members): HeldType[] {
    const extra = (parts: HeldType[], sealedIn?: Sealed): HeldType[] =>
      parts.map((part) => ({ ...part, key: sealedIn ? HOLDER_KEYS.sealed : HOLDER_KEYS.unread, sealedIn }));
    const [signature, constructs] = [signatures.at(-1), constructors.at(-1)];
    const predicate = signature && checker.getTypePredicateOfSignature(signature);
    const isAbstract = ((constructs as { flags?: number } | undefined)?.flags ?? 0) & ABSTRACT_SIGNATURE_FLAG;
    // A type that extends a container has its methods, and one of these takes or gives what it holds.
    const inherited = properties.filter(
      (property) => ["get", "has", "then", "next"].includes(property.name) && isFromLibrary(property),
    );
    return [
      ...extra(signatureParts(constructs), isAbstract ? "abstract new" : "new"),
      ...extra(
        predicate?.type ? under("", [predicate.type]) : [],
        predicate?.parameterIndex ? undefined : PREDICATES[predicate?.kind ?? 0],
      ),
      ...extra([...signatures.slice(0, -1), ...constructors.slice(0, -1)].flatMap(signatureParts)),
      ...extra(under("", source.typesOf(inherited))),
    ];
  }

  function partsOf(type: TS.Type, withExtras: boolean): HeldType[] {
    const { objectFlags } = type as TS.ObjectType;
    const isReference = Boolean(objectFlags & REFERENCE_FLAG);
    const given = (): readonly TS.Type[] => (isReference ? checker.getTypeArguments(type as TS.TypeReference) : []);
    if (isReference && checker.isTupleType(type)) return under(HOLDER_KEYS.array, given());
    const symbol = objectFlags & DECLARED_FLAGS ? type.getSymbol() : undefined;
    if (symbol && symbol.flags & INTERFACE_FLAG && isFromLibrary(symbol)) {
      const isArray = symbol.name === "Array" || symbol.name === "ReadonlyArray";
      const key = isArray ? HOLDER_KEYS.array : symbol.name === "Promise" ? HOLDER_KEYS.promise : HOLDER_KEYS.other;
      const sealedIn: Sealed | undefined = key === HOLDER_KEYS.other ? `${symbol.name} ${given().length}` : undefined;
      return under(key, given()).map((part) => ({ ...part, sealedIn }));
    }
    const members = source.membersOf(type);
    const properties = members.properties.filter((property) => !isFromLibrary(property));
    const types = source.typesOf(properties);
    // The `string` of a branded string shows in none of its own properties.
    const branded = type.flags & flags.Intersection ? constituentsOf(type).filter((part) => !isObject(part)) : [];
    return [
      ...under(HOLDER_KEYS.other, branded),
      ...properties.map((property, index) => ({
        key: property.name,
        type: types[index] as TS.Type,
      })),
      ...under(
        HOLDER_KEYS.other,
        members.indexes.map((index) => index.type),
      ),
      // As in a conditional type, the last overload stands for all.
      ...signatureParts(members.signatures.at(-1)),
      ...(withExtras ? extraParts(members) : []),
    ];
  }

  /** Printing a type evaluates its members, unless it is printed by its name. */
  function force(type: TS.Type): boolean {
    if (type.flags & flags.Intersection) return constituentsOf(type).map(force).every(Boolean);
    if (!(type.flags & flags.Object)) return true;
    const symbol = (type as TS.ObjectType).objectFlags & DECLARED_FLAGS ? type.getSymbol() : undefined;
    if (symbol && !isFromLibrary(symbol)) return false;
    checker.typeToString(type, undefined, NO_TRUNCATION | IN_TYPE_ALIAS);
    return true;
  }

  return {
    force: (type) => force(type as TS.Type),
    typeAt: (name) => checker.getTypeAtLocation(name as unknown as TS.Node),
    membersOf: (type) => (type.flags & flags.Union ? constituentsOf(type as TS.Type) : [type]),
    isObject: (type) => isObject(type as TS.Type),
    partsOf: (type, withExtras = false) => partsOf(type as TS.Type, withExtras),
    typesAt: (names) => source.typesAt(names as unknown as TS.Node[]),
    readAhead:
      source.readAhead &&
      ((types) => source.readAhead?.((types as TS.Type[]).filter((type) => !shapes.isStandIn(type)))),
    shapeOf: (type, addsUndefined) => (addsUndefined ? inexactShapes : shapes).shapeOf(type as TS.Type),
    isAssignable: (from, to) => checker.isTypeAssignableTo(from as TS.Type, to as TS.Type),
    textOf(type: CompilerType) {
      const { value, intrinsicName } = type as { value?: unknown; intrinsicName?: string };
      if (typeof value === "string" || typeof value === "number") return JSON.stringify(value);
      // Printing an object type would evaluate it.
      if (isObject(type as TS.Type)) return "object";
      return intrinsicName ?? checker.typeToString(type as TS.Type);
    },
    printAt: (type, at, expandsAlias) =>
      checker.typeToString(type as TS.Type, at as unknown as TS.Node, AS_SOURCE | (expandsAlias ? IN_TYPE_ALIAS : 0)),
    widened: (type) =>
      type.flags & flags.Union ? type : checker.getWidenedType(checker.getBaseTypeOfLiteralType(type as TS.Type)),
    expectedAt: (expression) => checker.getContextualType(expression as unknown as TS.Expression),
    expectedSignature(callback) {
      const expected = checker.getContextualType(callback as unknown as TS.Expression);
      const [signature] = expected ? checker.getSignaturesOfType(checker.getNonNullableType(expected), 0) : [];
      return signature && source.declarationOf(signature);
    },
    resolveCall(call) {
      const at = call as unknown as TS.CallExpression;
      const signature = checker.getResolvedSignature(at);
      if (!signature) return { typeArguments: [] };
      return { declaration: source.declarationOf(signature), typeArguments: source.printTypeArguments(signature, at) };
    },
    work: source.work,
    instantiations: source.instantiations,
  };
}
