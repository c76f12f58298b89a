// Drops the declarations of a bundled file that its last statement no longer leads to, which saves a test for each.

import type { Span } from "../model/program.js";
import type { SyntaxNode } from "../source/tree.js";
import { childOf, childrenOf, contains, descendants, isKind } from "../source/tree.js";
import { groupBy } from "../support/collections.js";
import type { Edit } from "../support/text.js";

/** Stands before the statement that has the error. */
export const MARK = "// The error is in what follows.\n";

interface Statement {
  node: SyntaxNode;
  declares: string[];
  uses: { word: string; at: number }[];
}

export class UnusedDeclarations {
  readonly #statements: Statement[];
  readonly #byName: Map<string, { statement: Statement }[]>;
  readonly #markAt: number;

  constructor(root: SyntaxNode, text: string) {
    const read = ({ start, end }: Span): string => text.slice(start, end);
    const namesIn = (node: SyntaxNode): string[] => {
      const name = childOf(node, "name");
      const isHolder =
        isKind(node, "VariableStatement", "VariableDeclarationList", "ModuleBlock") ||
        (name && read(name) === "global");
      return isHolder ? node.children.flatMap(namesIn) : name?.kind === "Identifier" ? [read(name)] : [];
    };
    this.#statements = childrenOf(root, "statements").map((node) => ({
      node,
      declares: namesIn(node),
      uses: [...descendants(node)]
        .filter(
          ([{ kind, role }, [parent]]) =>
            kind === "Identifier" && (role !== "name" || parent?.kind === "ShorthandPropertyAssignment"),
        )
        .map(([name]) => ({ word: read(name), at: name.start })),
    }));
    this.#byName = groupBy(
      this.#statements.flatMap((statement) => statement.declares.map((name) => ({ name, statement }))),
      ({ name }) => name,
    );
    this.#markAt = text.indexOf(MARK);
  }

  /** `edits` are sorted, and do not overlap. */
  after(edits: Edit[]): Edit[] {
    const live = new Set(
      this.#statements.filter(({ node, declares }) => node.start > this.#markAt || declares.length === 0),
    );
    for (const { node, uses } of live) {
      const inside = edits.filter((edit) => contains(node, edit));
      const kept = uses
        .filter(({ at }) => !inside.some(({ start, end }) => start <= at && at < end))
        .map(({ word }) => word);
      for (const word of [...kept, ...inside.flatMap(({ text }) => text.match(/[\w$]+/g) ?? [])])
        for (const { statement } of this.#byName.get(word) ?? []) live.add(statement);
    }
    const dead = this.#statements
      .filter((statement) => !live.has(statement))
      .map(({ node }) => ({ start: node.start, end: node.end, text: "" }));
    return [...dead, ...edits.filter((edit) => !dead.some((gone) => contains(gone, edit)))];
  }
}
