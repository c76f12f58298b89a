// One converted file, and the ways between its two texts.

import type { Place, Span } from "../../model/program.js";
import { unique } from "../../support/collections.js";
import { isScript } from "../../support/paths.js";
import { columnAt, lineAt, spanOfLine } from "../../support/text.js";
import type { Conversion, Mapping } from "./framework.js";
import { sourceOffsetIn } from "./framework.js";

/** Stands in for a component that does not parse, so that the files which import it go on. */
const STUB = "declare const component: any;\nexport default component;\n";

const overlaps = (a: Span, b: Span): boolean => a.start < b.end && b.start < a.end;

const isInside = ({ start, end }: Span, offset: number): boolean => start < offset && offset < end;

export class Component {
  readonly file: string;
  readonly source: string;
  /** The name and the text that the compiler is given. */
  readonly generatedFile: string;
  readonly text: string;
  /** In the order of the generated text. */
  readonly pieces: Mapping[];
  readonly reportedAt: Conversion["reportedAt"];
  /** Why it could not be converted. */
  readonly fault: string | undefined;
  /** The user's text without U+2028 and U+2029, which end a line for the compiler and not for a framework's checker. */
  readonly #sourceByLines: string;

  constructor(file: string, source: string, result: Conversion | { fault: string }) {
    const conversion =
      "fault" in result ? { text: STUB, extension: ".ts", pieces: [], reportedAt: () => undefined } : result;
    this.file = file;
    this.source = source;
    this.#sourceByLines = isScript(file) ? source : source.replace(/[\u2028\u2029]/g, " ");
    this.generatedFile = file + conversion.extension;
    this.text = conversion.text;
    this.pieces = conversion.pieces.toSorted((a, b) => a.generated.start - b.generated.start);
    this.reportedAt = conversion.reportedAt;
    this.fault = "fault" in result ? result.fault : undefined;
  }

  /** The user's text that a span of generated text stands for, if both of its ends lead back. */
  sourceSpan({ start, end }: Span): Span | undefined {
    const first = this.pieces.findLast(({ generated }) => generated.start === start || isInside(generated, start));
    const last = this.pieces.find(({ generated }) => generated.end === end || isInside(generated, end));
    if (!first || !last) return undefined;
    const span = {
      start: sourceOffsetIn(first, start),
      end: last.generated.end === end ? last.source.end : sourceOffsetIn(last, end),
    };
    return span.start < span.end ? span : undefined;
  }

  /** The parts of the pieces that lie in a span of the user's text, as spans of generated text. */
  #generatedParts(span: Span): Span[] {
    return this.pieces
      .filter(({ source }) => overlaps(source, span))
      .map(({ source, generated }) => ({
        start: generated.start + Math.max(0, span.start - source.start),
        end: generated.end - Math.max(0, source.end - span.end),
      }));
  }

  generatedSpan(span: Span): Span {
    const parts = this.#generatedParts(span);
    // Text that is copied whole may also be copied in part elsewhere.
    const whole = parts.find(({ start, end }) => end - start === span.end - span.start);
    return whole ?? { start: parts[0]?.start ?? 0, end: parts.at(-1)?.end ?? 0 };
  }

  generatedLines(line: number): number[] {
    const { start, end } = this.spanOfLine(line);
    const indent = /^\s*/.exec(this.source.slice(start, end))?.[0].length ?? 0;
    return unique(this.#generatedParts({ start: start + indent, end }).map((part) => lineAt(this.text, part.start)));
  }

  #firstIn(span: Span): number | undefined {
    const piece = this.pieces.find(({ generated }) => overlaps(generated, span));
    return piece && sourceOffsetIn(piece, Math.max(span.start, piece.generated.start));
  }

  /** The offset in the user's text for a place in the generated text. `undefined` in a statement that is all generated. */
  sourceOffset(line: number, column = 1): number | undefined {
    const { start, end } = spanOfLine(this.text, line);
    const onLine = this.#firstIn({ start: start + column - 1, end }) ?? this.#firstIn({ start, end });
    if (onLine !== undefined) return onLine;
    // An expression may be written twice, with a way back only from the second.
    const written = this.text.slice(start, end);
    const twin = /\w/.test(written) ? this.text.indexOf(`\n${written}\n`, end) : -1;
    const inTwin = twin < 0 ? undefined : this.#firstIn({ start: twin, end: twin + written.length + 1 });
    return inTwin ?? this.#firstIn({ start, end: this.text.indexOf(";\n", start) });
  }

  /** For what must be listed somewhere: the user's text that comes last before a line of generated text. */
  sourceOffsetBefore(line: number): number {
    const { start } = spanOfLine(this.text, line);
    return (this.pieces.findLast(({ generated }) => generated.start <= start) ?? this.pieces[0])?.source.start ?? 0;
  }

  /** A line of the user's text. */
  spanOfLine(line: number): Span {
    return spanOfLine(this.#sourceByLines, line);
  }

  placeAt(offset: number): Place & { column: number } {
    const text = this.#sourceByLines;
    return { file: this.file, line: lineAt(text, offset), column: columnAt(text, offset) };
  }
}
