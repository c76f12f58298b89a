// Reads results in full, lazy parts too, and gives each a text to show and a digest to compare.

import { createHash } from "node:crypto";
import type { DescribeRequest, Description } from "../../../check/protocol.js";
import type { CompilerType, ShapePiece, TypeReader, TypeShape } from "../../../source/open-program.js";
import { unique } from "../../../support/collections.js";
import { truncate } from "../../../support/text.js";
import { ERROR_TEXT } from "./type-shape.js";

/** Enough for a model with some dozens of fields, and little enough to keep in a baseline. */
const TEXT_LENGTH = 2000;
/** Printing is recursive, and nobody reads further down. */
const PRINTED_LEVELS = 30;
/** A type that refers to itself is compared down to this level, however its cycle is written. */
const CYCLE_LEVELS = 64;
/** For each result. Few small ones hold more, and an endless one must not be followed. */
const TYPES_READ_AHEAD = 40;

export const digest = (text: string): string => createHash("sha256").update(text).digest("base64").slice(0, 16);

const isType = (piece: ShapePiece): piece is CompilerType => typeof piece !== "string";
const typesIn = ({ entries }: TypeShape): CompilerType[] => entries.flat().filter(isType);
const isOperation = ({ separator }: TypeShape): boolean => separator === " | " || separator === " & ";
const NEVER = digest(JSON.stringify(["", "", ["never"]]));

/** The order of a union's members and of an object's properties does not count. */
function digestOfShape(shape: TypeShape, digestOf: (type: CompilerType) => string): string {
  let entries = shape.entries.map((pieces) =>
    pieces.map((piece) => (isType(piece) ? digestOf(piece) : piece)).join(""),
  );
  if (shape.isSet) entries = unique(entries).sort();
  if (shape.separator === " | ") entries = entries.filter((entry) => entry !== NEVER);
  // The compiler keeps two object types apart that were written alike in two places.
  if (isOperation(shape) && entries.length <= 1) return entries[0] ?? NEVER;
  return digest(JSON.stringify([shape.open ?? "", shape.separator, entries]));
}

function unionText(members: string[]): string {
  const isBoolean = members.includes("true") && members.includes("false");
  const named = members.map((text) => (isBoolean && (text === "true" || text === "false") ? "boolean" : text));
  const possible = unique(named).filter((text) => text !== "never");
  const rank = (text: string): number => ["null", "undefined"].indexOf(text);
  return possible.sort((a, b) => rank(a) - rank(b) || (a < b ? -1 : 1)).join(" | ") || "never";
}

/** Serves many results of one checker, and reads what they share once. */
export class Describer {
  readonly #types: TypeReader;
  readonly #mostTypes: number;
  readonly #addsUndefined: boolean;
  readonly #shapes = new Map<CompilerType, TypeShape>();
  /** Of the types that lead to no cycle. */
  readonly #digests = new Map<CompilerType, string>();

  constructor(types: TypeReader, { mostTypes, addsUndefined = false }: DescribeRequest) {
    this.#addsUndefined = addsUndefined;
    this.#types = types;
    this.#mostTypes = mostTypes;
  }

  /** Reads the upper levels of many results together, where the compiler is quicker that way. */
  readAhead(results: CompilerType[]): void {
    if (!this.#types.readAhead) return;
    const mostTypes = results.length * TYPES_READ_AHEAD;
    let level = unique(results);
    while (level.length > 0 && this.#shapes.size + level.length <= mostTypes) {
      this.#types.readAhead(level);
      for (const type of level) this.#shapes.set(type, this.#types.shapeOf(type, this.#addsUndefined));
      level = unique(level.flatMap((type) => typesIn(this.#shapeOf(type)))).filter((type) => !this.#shapes.has(type));
    }
  }

  describe(result: CompilerType): Description {
    const reached = new Set([result]);
    for (const type of reached) {
      if (reached.size > this.#mostTypes) break;
      if (!this.#shapes.has(type)) this.#shapes.set(type, this.#types.shapeOf(type, this.#addsUndefined));
      for (const held of typesIn(this.#shapeOf(type))) reached.add(held);
    }
    const shapes = [...reached].flatMap((type) => this.#shapes.get(type) ?? []);
    return {
      text: truncate(this.#print(result, [], { left: TEXT_LENGTH }), TEXT_LENGTH),
      digest: shapes.length === reached.size && reached.size <= this.#mostTypes ? this.#digest([...reached]) : null,
      holdsError: shapes.some(({ entries }) => entries[0]?.[0] === ERROR_TEXT),
      holdsIntersection: shapes.some(({ isMerged }) => isMerged),
    };
  }

  #shapeOf(type: CompilerType): TypeShape {
    return this.#shapes.get(type) as TypeShape;
  }

  /** Of the first of these, which holds all the others. It does not recurse, as a result may be very deep. */
  #digest(reached: CompilerType[]): string {
    const known = this.#digests;
    let pending = reached.filter((type) => !known.has(type)).reverse();
    for (let before = Number.POSITIVE_INFINITY; pending.length < before; ) {
      before = pending.length;
      for (const type of pending) {
        const shape = this.#shapeOf(type);
        if (!typesIn(shape).every((held) => known.has(held))) continue;
        known.set(
          type,
          digestOfShape(shape, (held) => known.get(held) as string),
        );
      }
      pending = pending.filter((type) => !known.has(type));
    }

    // What is left leads to a cycle. Each round takes one more level of it into account.
    let cyclic = new Map<CompilerType, string>();
    for (let level = 0; level < CYCLE_LEVELS && pending.length > 0; level += 1) {
      const below = cyclic;
      const digestOf = (held: CompilerType): string => known.get(held) ?? below.get(held) ?? "";
      // A union is no level of its own, since one that repeats a member must equal that member.
      const levelOf = (type: CompilerType): string => {
        const shape = this.#shapeOf(type);
        return known.get(type) ?? digestOfShape(shape, isOperation(shape) ? levelOf : digestOf);
      };
      cyclic = new Map(pending.map((type) => [type, levelOf(type)]));
    }
    const [result] = reached as [CompilerType];
    return known.get(result) ?? (cyclic.get(result) as string);
  }

  #print(type: CompilerType, above: CompilerType[], room: { left: number }): string {
    const shape = this.#shapes.get(type);
    if (above.includes(type)) return "/* circular */";
    if (!shape || room.left <= 0 || above.length > PRINTED_LEVELS) return "…";
    const { open = "", close = "", separator } = shape;
    const entries = shape.entries.map((pieces) => {
      const texts = pieces.map((piece, index) => {
        if (!isType(piece)) {
          room.left -= piece.length;
          return piece;
        }
        const text = this.#print(piece, [...above, type], room);
        const isOperand = isOperation(shape) || pieces[index + 1] === "[]" || pieces[index + 1] === "?";
        return isOperand && this.#needsParentheses(piece, text, shape) ? `(${text})` : text;
      });
      return texts.join("");
    });
    if (separator === " | ") return unionText(entries);
    return open + entries.join(separator) + close;
  }

  #needsParentheses(operand: CompilerType, text: string, around: TypeShape): boolean {
    const shape = this.#shapes.get(operand);
    if (!shape || text === "boolean") return false;
    if (shape.isFunction) return true;
    return !isOperation(around) && (isOperation(shape) || text.startsWith("readonly "));
  }
}
