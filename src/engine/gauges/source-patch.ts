// Edits to a classic compiler's text.
import type { Gauges } from "../../model/gauges.js";
import type { GaugeName } from "../../model/limits.js";
import type { Edit } from "../../support/text.js";

/** The name by which the edited text knows the recorder. */
export const HOOKS = "__gauges";

export class SourcePatch {
  readonly edits: Edit[] = [];
  readonly limits: Gauges = {};
  readonly #text: string;

  constructor(text: string) {
    this.#text = text;
  }

  /** Where a function of the checker is declared, or -1. */
  startOf(name: string): number {
    return this.#text.indexOf(`function ${name}(`, this.#text.indexOf("function createTypeChecker("));
  }

  /** Replaces every match in the checker. */
  replaceAll(pattern: RegExp, write: (...groups: string[]) => string): void {
    let from: number | undefined = this.startOf("createTypeChecker");
    while (from !== undefined) from = this.replace(pattern, write, from);
  }

  /** Replaces the first match at or after `from`, and gives its end. */
  replace(pattern: RegExp, write: (...groups: string[]) => string, from = 0): number | undefined {
    const search = new RegExp(pattern, "g");
    search.lastIndex = from;
    const match = from < 0 ? null : search.exec(this.#text);
    if (!match) return undefined;
    this.edits.push({ start: match.index, end: search.lastIndex, text: write(...match) });
    return search.lastIndex;
  }

  /** The test for a limit. The recorder is asked only once it is reached, and may lift it. */
  test(gauge: GaugeName, value: string, limit = "", operator = ">=", node = "currentNode"): string {
    this.limits[gauge] = Number(limit);
    return `(${value} ${operator} ${limit} && ${HOOKS}.stops("${gauge}", ${value}, ${node}))`;
  }

  /** For a size, which is read where it is tested. */
  size(gauge: GaugeName, value: string, limit?: string, operator?: string, detail = "undefined"): string {
    return `(${HOOKS}.size("${gauge}", ${value}, currentNode, ${detail}), ${this.test(gauge, value, limit, operator)})`;
  }
}
