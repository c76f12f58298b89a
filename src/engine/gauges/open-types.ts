// The types that the checker is instantiating, one for each level of depth.

import type { ConditionalRoot, Mapper, Snapshot, Type } from "./internals.js";

export class OpenTypes {
  readonly #types: Type[] = [];
  readonly #mappers: (Mapper | undefined)[] = [];
  /** The conditional type that a level has come to by tail calls. */
  readonly #roots: (ConditionalRoot | undefined)[] = [];
  readonly #tailCalls: (Map<ConditionalRoot, number> | undefined)[] = [];
  /** The conditional types that each level has gone through. Kept only for an explanation. */
  readonly #entered: Set<ConditionalRoot>[] | undefined;

  constructor(followsBranches: boolean) {
    this.#entered = followsBranches ? [] : undefined;
  }

  enter(type: Type, mapper: Mapper, depth: number): void {
    this.#types[depth] = type;
    this.#mappers[depth] = mapper;
    this.#roots[depth] = undefined;
    if (this.#entered?.[depth]?.size) this.#entered[depth] = new Set();
  }

  /** One turn of the loop that evaluates a conditional type. For a tail call to an alias, gives the calls so far. */
  loop(
    root: ConditionalRoot,
    mapper: Mapper,
    tailCount: number,
    depth: number,
  ): Map<ConditionalRoot, number> | undefined {
    if (this.#entered) this.#entered[depth] = (this.#entered[depth] ?? new Set()).add(root);
    if (tailCount === 0) {
      if (this.#types[depth]?.root === root) this.#roots[depth] = undefined;
      this.#tailCalls[depth] = undefined;
      return undefined;
    }
    if (!root.aliasSymbol) return undefined;
    this.#roots[depth] = root;
    this.#mappers[depth] = mapper;
    const calls = this.#tailCalls[depth] ?? new Map<ConditionalRoot, number>();
    this.#tailCalls[depth] = calls.set(root, (calls.get(root) ?? 0) + 1);
    return calls;
  }

  snapshot(depth: number): Snapshot {
    const open = <Item>(items: Item[]): Item[] => items.slice(1, depth + 1);
    return { types: open(this.#types), roots: open(this.#roots), entered: this.#entered && open(this.#entered) };
  }

  /** With the type arguments of each level, from which a cycle in the input can be found. */
  snapshotWithMappers(depth: number): Snapshot {
    return { ...this.snapshot(depth), mappers: this.#mappers.slice(1, depth + 1) };
  }
}
