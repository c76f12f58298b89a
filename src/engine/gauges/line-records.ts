// Finds the record of the line that the checker is at.

import type TS from "typescript-6";
import { getOrCreate } from "../../support/collections.js";
import type { Whereabouts } from "../../support/whereabouts.js";
import type { LineRecord } from "./line-record.js";
import { newRecord, sourceOf } from "./line-record.js";
import type { StatementCost } from "./statements.js";
import { Statements } from "./statements.js";

type Compiler = typeof TS & { getErrorSpanForNode(source: TS.SourceFile, node: TS.Node): TS.TextSpan };

export class LineRecords {
  readonly statements: Statements;
  readonly #ts: Compiler;
  readonly #whereabouts: Whereabouts;
  #records = new Map<TS.SourceFile, Map<number, LineRecord>>();
  /** The last that was asked for. Nearly every call is for the same node again. */
  #node: TS.Node | undefined;
  #record: LineRecord = newRecord();
  #flowStart: { reference: TS.Node; body: TS.Block } | undefined;

  constructor(ts: typeof TS, whereabouts: Whereabouts) {
    this.#ts = ts as Compiler;
    this.#whereabouts = whereabouts;
    this.statements = new Statements(ts);
  }

  /** Gives the records since the last call, and forgets them: their snapshots would fill the memory. */
  take(): { records: LineRecord[]; costs: StatementCost[] } {
    const records = [...this.#records.values()].flatMap((lines) => [...lines.values()]);
    this.#records = new Map();
    this.#node = undefined;
    this.#record = newRecord();
    return { records, costs: this.statements.take() };
  }

  /** Tells the watchdog where the checker is, in case it never gets further. Gives the node's file, if it has one. */
  announce(node: TS.Node | undefined): TS.SourceFile | undefined {
    const source = sourceOf(node);
    if (!node || !source || node.pos < 0) return undefined;
    this.#whereabouts.set(source.fileName, node.pos);
    return source;
  }

  /** That of the line where the compiler would put an error for this node. */
  recordFor(node: TS.Node | undefined): LineRecord {
    if (node === this.#node) return this.#record;
    this.#node = node;
    const source = this.announce(node);
    if (!node || !source) {
      this.#record = newRecord();
      return this.#record;
    }
    const { line, character } = source.getLineAndCharacterOfPosition(this.#ts.getErrorSpanForNode(source, node).start);
    const lines = getOrCreate(this.#records, source, () => new Map<number, LineRecord>());
    this.#record = getOrCreate(lines, line, () => newRecord(source, line, character));
    const statement = this.statements.around(node);
    const { span } = this.#record;
    this.#record.statement ??= statement;
    span.start = Math.min(span.start, statement.pos);
    span.end = Math.max(span.end, statement.end);
    return this.#record;
  }

  /** The body of the function, the namespace or the file whose control flow is followed for a reference. */
  bodyAround(reference: TS.Node): TS.Block {
    if (this.#flowStart?.reference === reference) return this.#flowStart.body;
    const ts = this.#ts;
    const isBody = (node: TS.Node): boolean =>
      ts.isModuleBlock(node) || (ts.isBlock(node) && ts.isFunctionLike(node.parent));
    let body = reference;
    while (body.parent && !isBody(body)) body = body.parent;
    this.#flowStart = { reference, body: body as TS.Block };
    return this.#flowStart.body;
  }
}
