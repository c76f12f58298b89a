// Each question to a native compiler is a message, and a result takes hundreds. This asks about many types in a few.

import type * as Native from "typescript/sync";
import { DECLARED_FLAGS, REFERENCE_FLAG } from "../inside/type-shape.js";

type Requests = Native.APIRequestGenerator<void>;

/** An object with more is most likely a mapped array or `Date`, whose members are not read. */
const MOST_PROPERTIES = 20;

/** Keeps the answers that the API does not keep itself. */
export class ReadAhead {
  readonly typeArguments: Map<Native.Type, readonly Native.Type[]> = new Map();
  readonly propertyTypes: Map<Native.Symbol, Native.Type> = new Map();
  readonly readonlyProperties: Map<Native.Symbol, boolean> = new Map();
  readonly #sync: typeof Native;
  readonly #api: Native.API;
  readonly #checker: Native.Checker;

  constructor(sync: typeof Native, api: Native.API, checker: Native.Checker) {
    this.#sync = sync;
    this.#api = api;
    this.#checker = checker;
  }

  fetch(types: Native.Type[]): void {
    this.#api.batch(this.#sync.all(...types.map((type) => this.#oneLevelOf(type))));
  }

  *#oneLevelOf(type: Native.Type): Requests {
    const { TypeFlags } = this.#sync;
    if (type.flags & TypeFlags.UnionOrIntersection) yield* (type as Native.UnionType).getTypes.gen();
    if (!(type.flags & TypeFlags.Object)) return;
    const { objectFlags } = type as Native.ObjectType;
    if (objectFlags & REFERENCE_FLAG) {
      this.typeArguments.set(type, yield* this.#checker.getTypeArguments.gen(type as Native.TypeReference));
    }
    if (!(objectFlags & DECLARED_FLAGS)) yield* this.#membersOf(type);
  }

  *#membersOf(type: Native.Type): Requests {
    const { all, SignatureKind } = this.#sync;
    const checker = this.#checker;
    const [properties, signatures] = yield* all(
      checker.getPropertiesOfType.gen(type),
      checker.getSignaturesOfType.gen(type, SignatureKind.Call),
      checker.getSignaturesOfType.gen(type, SignatureKind.Construct),
      checker.getIndexInfosOfType.gen(type),
    );
    if (properties.length > MOST_PROPERTIES) return;
    yield* all(
      ...properties.map((property) => this.#property(property)),
      ...signatures.map((signature) => checker.getReturnTypeOfSignature.gen(signature)),
    );
  }

  *#property(property: Native.Symbol): Requests {
    const [type, isReadonly] = yield* this.#sync.all(
      this.#checker.getTypeOfSymbol.gen(property),
      this.#checker.isReadonlySymbol.gen(property),
    );
    this.propertyTypes.set(property, type);
    this.readonlyProperties.set(property, isReadonly);
  }
}
