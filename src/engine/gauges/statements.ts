// Follows the checker from statement to statement, and keeps what each costs.

import type TS from "typescript-6";
import { getOrCreate } from "../../support/collections.js";
import type { Snapshot } from "./internals.js";

export interface StatementCost {
  statement: TS.Node;
  /** Without those of the statements inside it, or that it waited for. */
  milliseconds: number;
  instantiations: number;
  /** Stacks taken at even steps of the instantiation count. */
  samples?: Snapshot[];
  /** The type whose variances took most of them to work out. */
  variance?: { symbol: TS.Symbol; instantiations: number };
}

/** The kinds of node whose children count as statements. */
export const STATEMENT_HOLDERS = [
  "SourceFile",
  "Block",
  "ModuleBlock",
  "CaseClause",
  "DefaultClause",
  "ClassDeclaration",
  "InterfaceDeclaration",
] as const;

export class Statements {
  current: StatementCost | undefined;
  /** Of all statements together. */
  instantiations = 0;
  readonly #isHolder = new Uint8Array(1000);
  #costs = new Map<TS.Node, StatementCost>();
  #since = 0;

  constructor(ts: typeof TS) {
    for (const name of STATEMENT_HOLDERS) this.#isHolder[ts.SyntaxKind[name]] = 1;
  }

  /** The innermost statement, or member of a class or an interface, that holds a node. */
  around(node: TS.Node): TS.Node {
    let inner = node;
    for (let outer = inner.parent; outer && !this.#isHolder[outer.kind]; outer = inner.parent) inner = outer;
    return inner;
  }

  moveTo(statement: TS.Node | undefined): void {
    const now = performance.now();
    if (this.current) this.current.milliseconds += now - this.#since;
    this.#since = now;
    this.current =
      statement &&
      getOrCreate(this.#costs, statement, () => ({
        statement,
        milliseconds: 0,
        instantiations: 0,
        samples: undefined,
        variance: undefined,
      }));
  }

  /** Gives the costs since the last call, and forgets them. */
  take(): StatementCost[] {
    this.moveTo(undefined);
    const costs = [...this.#costs.values()];
    this.#costs = new Map();
    return costs;
  }
}
