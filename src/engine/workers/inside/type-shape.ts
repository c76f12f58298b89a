// Takes one level of a type apart, in a form that is the same on every compiler.

import type TS from "typescript-6";
import type { ShapePiece, TypeShape } from "../../../source/open-program.js";
import type { Members, TypeSource } from "./type-source.js";

export const REFERENCE_FLAG: number = 1 << 2;
/** A class, an interface or a reference. Asking any other type for its symbol would only cost time. */
export const DECLARED_FLAGS = 0b111;
export const INTERFACE_FLAG: number = 1 << 6;
export const NO_TRUNCATION = 1;
export const ABSTRACT_SIGNATURE_FLAG: number = 1 << 2;
const OPTIONAL_FLAG = 1 << 24;
const REST_SIGNATURE_FLAG = 1;
export const ELEMENT_FLAGS = { required: 1, optional: 2, rest: 4, variadic: 8 } as const;
/** More than this are the methods of a mapped `Date` or array, which differ from one compiler's library to the next. */
const MOST_LIBRARY_PROPERTIES = 8;

/** What the compiler leaves where it gives up. It behaves as `any`. */
export const ERROR_TEXT = "/* error */ any";

const leaf = (text: string): TypeShape => ({ entries: [[text]], separator: "" });

function propertyName({ name }: TS.Symbol): string {
  // The name of a symbol key ends in a number that depends on the order of checking.
  const symbolKey = /^(?:__|\W)@([^@]+)@\d+$/.exec(name)?.[1];
  if (symbolKey) return `[${symbolKey}]`;
  return /^(?:[\p{ID_Start}$_][\p{ID_Continue}$]*|\d+)$/u.test(name) ? name : JSON.stringify(name);
}

function joined(lists: ShapePiece[][]): ShapePiece[] {
  return lists.flatMap((pieces, index) => (index === 0 ? pieces : [", ", ...pieces]));
}

export class ShapeReader {
  readonly #source: TypeSource;
  /** Type parameters are named by position, so that renaming one changes no result. */
  readonly #parameterNames = new Map<TS.Type, string>();
  /** Unions that the compiler has no type for, by a stand-in. */
  readonly #madeUnions = new Map<TS.Type, readonly TS.Type[]>();
  readonly #addsUndefined: boolean;
  #undefined: TS.Type | undefined;

  constructor(source: TypeSource, addsUndefined: boolean) {
    this.#source = source;
    this.#addsUndefined = addsUndefined;
  }

  isStandIn(type: TS.Type): boolean {
    return this.#madeUnions.has(type);
  }

  shapeOf(type: TS.Type): TypeShape {
    const { flags, constituentsOf } = this.#source;
    if (type.flags & flags.Union) {
      const members = this.#madeUnions.get(type) ?? constituentsOf(type);
      return { entries: members.map((member) => [member]), separator: " | ", isSet: true };
    }
    if (type.flags & flags.Intersection) return this.#intersection(type);
    if (!(type.flags & flags.Object)) return leaf(this.#leafText(type));
    if (this.#isTuple(type)) {
      const open = this.#source.tupleOf(type).isReadonly ? "readonly [" : "[";
      return { open, entries: this.#elementsOf(type), separator: ", ", close: "]" };
    }
    const libraryName = this.#libraryName(type);
    if (!libraryName) return this.#object(type);
    const given = this.#isReference(type) ? this.#source.typeArgumentsOf(type) : [];
    if (given.length === 0) return leaf(libraryName);
    if (libraryName === "Array" || libraryName === "ReadonlyArray") {
      return this.#array(given[0] as TS.Type, libraryName === "ReadonlyArray");
    }
    return { open: `${libraryName}<`, entries: given.map((held) => [held]), separator: ", ", close: ">" };
  }

  /**
   * The type of something optional, as `tsc` prints it. Under `exactOptionalPropertyTypes` the compiler marks its
   * absence with a second `undefined`, which nobody wrote.
   */
  #withoutAbsence(type: TS.Type): TS.Type {
    if (this.#addsUndefined) return type;
    const { flags, constituentsOf, checker } = this.#source;
    const members = type.flags & flags.Union ? constituentsOf(type) : [type];
    this.#undefined ??= checker.getUndefinedType();
    const present = members.filter((member) => !(member.flags & flags.Undefined) || member === this.#undefined);
    if (present.length === members.length) return type;
    if (present.length <= 1) return present[0] ?? checker.getNeverType();
    const standIn = { flags: flags.Union } as TS.Type;
    this.#madeUnions.set(standIn, present);
    return standIn;
  }

  #leafText(type: TS.Type): string {
    const { value, intrinsicName } = type as { value?: unknown; intrinsicName?: string };
    const isEnumMember = Boolean(type.flags & this.#source.flags.EnumLiteral);
    if (!isEnumMember && (typeof value === "string" || typeof value === "number")) return JSON.stringify(value);
    if (intrinsicName === "error" || intrinsicName === "unresolved") return ERROR_TEXT;
    return (
      intrinsicName ??
      this.#parameterNames.get(type) ??
      this.#source.checker.typeToString(type, undefined, NO_TRUNCATION)
    );
  }

  #isReference(type: TS.Type): boolean {
    return Boolean((type as TS.ObjectType).objectFlags & REFERENCE_FLAG);
  }

  #isTuple(type: TS.Type): boolean {
    const { flags, checker } = this.#source;
    return Boolean(type.flags & flags.Object) && this.#isReference(type) && checker.isTupleType(type);
  }

  #interfaceOf(type: TS.Type): TS.Symbol | undefined {
    const isObject = Boolean(type.flags & this.#source.flags.Object);
    const symbol = isObject && (type as TS.ObjectType).objectFlags & DECLARED_FLAGS ? type.getSymbol() : undefined;
    return symbol && symbol.flags & INTERFACE_FLAG ? symbol : undefined;
  }

  #libraryName(type: TS.Type): string | undefined {
    const symbol = this.#interfaceOf(type);
    return symbol && this.#source.isFromLibrary(symbol) ? symbol.name : undefined;
  }

  #array(element: TS.Type, isReadonly: boolean): TypeShape {
    return { open: isReadonly ? "readonly " : "", entries: [[element, "[]"]], separator: "" };
  }

  #elementsOf(tuple: TS.Type): ShapePiece[][] {
    const elements = this.#source.typeArgumentsOf(tuple);
    const { elementFlags } = this.#source.tupleOf(tuple);
    return elements.map((element, index) => {
      const flag = elementFlags[index] ?? 0;
      if (flag & ELEMENT_FLAGS.optional) return [this.#withoutAbsence(element), "?"];
      if (flag & ELEMENT_FLAGS.rest) return ["...", element, "[]"];
      return flag & ELEMENT_FLAGS.variadic ? ["...", element] : [element];
    });
  }

  #intersection(type: TS.Type): TypeShape {
    const { flags, constituentsOf, checker } = this.#source;
    const constituents = constituentsOf(type);
    const isPlainObject = (part: TS.Type): boolean =>
      Boolean(part.flags & flags.Object) && !this.#isTuple(part) && !this.#libraryName(part);
    if (!constituents.every(isPlainObject)) {
      return { entries: constituents.map((part) => [part]), separator: " & ", isSet: true };
    }
    const merged = this.#object(type);
    // Objects that contradict each other have no members, and the compiler takes them for `never`.
    if (merged.entries.length === 0 && checker.typeToString(type) === "never") return leaf("never");
    return { ...merged, isMerged: true };
  }

  #object(type: TS.Type): TypeShape {
    const source = this.#source;
    const members = source.membersOf(type);
    const fromLibrary = members.properties.filter(source.isFromLibrary);
    const isAbridged = fromLibrary.length > MOST_LIBRARY_PROPERTIES;
    const properties = members.properties.filter((property) => !isAbridged || !fromLibrary.includes(property));
    if (isAbridged && properties.length === 0 && this.#interfaceOf(type)) {
      const array = this.#inheritedArray(members);
      if (array) return array;
    }

    const types = source.typesOf(properties);
    const entries: ShapePiece[][] = properties.map((property, index) => [
      `${this.#label(property, propertyName(property))}: `,
      property.flags & OPTIONAL_FLAG ? this.#withoutAbsence(types[index] as TS.Type) : (types[index] as TS.Type),
    ]);
    for (const { key, type: held, isReadonly } of members.indexes) {
      entries.push([`${isReadonly ? "readonly " : ""}[key: ${key}]: `, held]);
    }
    if (isAbridged) entries.push([`/* ${this.#label(fromLibrary[0] as TS.Symbol, "built-in members")} */`]);

    const signatures = [...members.signatures, ...members.constructors];
    const isFunction = entries.length === 0 && signatures.length === 1;
    for (const [index, signature] of signatures.entries()) {
      // The order of overloads matters, and that of properties does not.
      const position = signatures.length > 1 ? `/* ${index + 1} */ ` : "";
      const isAbstract = this.#flagsOf(signature) & ABSTRACT_SIGNATURE_FLAG;
      const keyword = index < members.signatures.length ? "" : isAbstract ? "abstract new " : "new ";
      entries.push([position + keyword, ...this.#signature(signature, isFunction ? " => " : ": ")]);
    }
    if (isFunction) return { entries, separator: "", isFunction };
    if (entries.length === 0) return { open: "{}", entries, separator: "" };
    return { open: "{ ", entries, separator: "; ", close: " }", isSet: true };
  }

  /** An interface that only extends an array is identical to that array. */
  #inheritedArray({ properties, indexes }: Members): TypeShape | undefined {
    const has = (wanted: string): boolean => properties.some(({ name }) => name === wanted);
    return indexes[0] && has("concat") && has("join") ? this.#array(indexes[0].type, !has("push")) : undefined;
  }

  #label(property: TS.Symbol, name: string): string {
    const modifier = this.#source.isReadonly(property) ? "readonly " : "";
    return `${modifier}${name}${property.flags & OPTIONAL_FLAG ? "?" : ""}`;
  }

  #flagsOf(signature: TS.Signature): number {
    return (signature as { flags?: number }).flags ?? 0;
  }

  #signature(signature: TS.Signature, arrow: string): ShapePiece[] {
    const { checker } = this.#source;
    const typeParameters = (signature.getTypeParameters() ?? []).map((parameter, index): ShapePiece[] => {
      this.#parameterNames.set(parameter, `T${index + 1}`);
      const constraint = this.#source.constraintOf(parameter);
      return constraint ? [parameter, " extends ", constraint] : [parameter];
    });
    const predicate = checker.getTypePredicateOfSignature(signature);
    const result = predicate?.type
      ? [`arg${predicate.parameterIndex ?? ""} is `, predicate.type]
      : [checker.getReturnTypeOfSignature(signature)];
    const generic = typeParameters.length > 0 ? ["<", ...joined(typeParameters), ">"] : [];
    return [...generic, "(", ...joined(this.#parametersOf(signature)), `)${arrow}`, ...result];
  }

  /** Without their names, and with a tuple of rest parameters spread, as neither makes another type. */
  #parametersOf(signature: TS.Signature): ShapePiece[][] {
    const types = this.#source.typesOf(signature.getParameters());
    const rest = this.#flagsOf(signature) & REST_SIGNATURE_FLAG ? types.at(-1) : undefined;
    const parameters: ShapePiece[][] = (rest ? types.slice(0, -1) : types).map((type) => [type]);
    if (rest && this.#isTuple(rest)) parameters.push(...this.#elementsOf(rest));
    else if (rest) parameters.push(["...", rest]);
    return parameters.map((pieces, index) => {
      if (pieces[0] === "...") return ["...rest: ", ...pieces.slice(1)];
      return [`arg${index}: `, ...pieces.slice(0, 1)];
    });
  }
}
