// Writes expressions as a pattern file, so that `baseline` and `check` can guard them.
import path from "node:path";
import type { Import } from "../model/program.js";
import { isTry } from "../model/results.js";
import { chunk, groupBy, unique } from "../support/collections.js";
import { UserError } from "../support/errors.js";
import { readText, writeNewText, writeText } from "../support/files.js";
import { importSpecifier, isRelativeSpecifier, statOf } from "../support/paths.js";
import { applyEdits, linesOf, singleLine } from "../support/text.js";
import { type Token, tokensOf } from "../support/tokens.js";
import { SOLE_CASE } from "./expressions.js";
import type { Variant } from "./variant.js";

export interface SavedExpression {
  variant: Variant;
  /** The names that it was found to use. */
  imports: Import[];
}

/** `library` and `library.ts` both stand for `library.recurse.ts`, since only such names are found as patterns. */
export function patternFileNamed(given: string): string {
  if (/(?:^|[\\/])(?:\.\.?)?$/.test(given))
    throw new UserError(`--save ${given}: give a file's name, such as library.`);
  const [, stem, extension = ".ts"] = /^(.+?)(?:\.recurse)?(\.m?[jt]s)?$/s.exec(given) as string[];
  return `${stem}.recurse${extension}`;
}

/** Called before the measuring, so that a bad name costs no time. */
export function requireNewPatternFile(file: string): void {
  if (!statOf(file)) return;
  throw new UserError(
    `--save ${file}: the file exists, and is left as it is. Give another name, or add to a saved scan with --update.`,
  );
}

/** In whichever quotes need no escapes. */
function quote(text: string): string {
  return text.includes('"') && !/['\\\p{Cc}\u2028\u2029]/u.test(text) ? `'${text}'` : JSON.stringify(text);
}

function withSubject(type: string, name: string | undefined): string {
  const uses = tokensOf(type).filter(({ kind, text }, at, tokens) => {
    const isKey = tokens[at + 1]?.text === ":" && ["{", ";", ",", "["].includes(tokens[at - 1]?.text ?? "");
    return kind === "word" && text === name && tokens[at - 1]?.text !== "." && !isKey;
  });
  return applyEdits(
    type,
    uses.map(({ start, end }) => ({ start, end, text: "Subject" })),
  );
}

/** A saved expression as source text: the fields of its variant, and those of its probe or its case. */
interface Entry {
  variant: Variant;
  fields: string[];
  probe: string;
}

function entryOf({ variant, imports }: SavedExpression, folder: string, equals: string | undefined): Entry {
  const moduleOf = ({ from }: Import): string =>
    isRelativeSpecifier(from) ? importSpecifier(folder, path.resolve(variant.folder, from)) : from;
  // A type that is itself called Subject leaves that name no use for another.
  const subject = imports.find(({ name }) => name === "Subject") ?? imports[0];
  const setup = imports
    .filter((other) => other !== subject)
    .map((other) => `import { ${other.name} } from ${JSON.stringify(moduleOf(other))};`);
  const probe = [
    setup.length > 0 && `setup: ${quote(setup.join(" "))}`,
    `type: ${quote(withSubject(variant.name, subject?.name))}`,
    equals !== undefined && `equals: ${quote(withSubject(equals, subject?.name))}`,
    !variant.hasOneDepth && "read: true",
  ]
    .filter(Boolean)
    .join(", ");
  const fields = [
    ...(subject ? [`from: ${quote(moduleOf(subject))}, import: ${quote(subject.name)}`] : []),
    ...(variant.since ? [`since: ${quote(variant.since)}`] : []),
  ];
  return {
    variant,
    fields,
    probe: variant.hasOneDepth ? `cases: { ${quote(SOLE_CASE)}: { ${probe} } }` : `probe: () => ({ ${probe} })`,
  };
}

/** Variants that share the pattern's probe are compared with each other. Those of a scan are unrelated. */
function sharedProbeOf(entries: Entry[]): string | undefined {
  const [first] = entries;
  const isShared =
    entries.length > 1 && entries.every(({ variant, probe }) => isTry(variant) && probe === first?.probe);
  return isShared ? first?.probe : undefined;
}

function variantsText(entries: Entry[], shared?: string): string {
  const textOf = ({ variant, fields, probe }: Entry): string => {
    const lines = [...fields, ...(shared ? [] : [probe])].map((field) => `      ${field},\n`);
    return `    ${quote(variant.name)}: {\n${lines.join("")}    },\n`;
  };
  const sections = [...groupBy(entries, ({ variant }) => variant.pattern)].map(
    ([name, members]) => (name === "try" ? "" : `    // ${singleLine(name)}\n`) + members.map(textOf).join(""),
  );
  return sections.join("\n");
}

const NAMES_IN_A_LINE = 5;
const SCANNED = "// Scanned: ";
const SCANNED_NOTE = "// `scan --update` adds none of these again, so what you delete above stays deleted.";

function scannedLines(entries: Entry[]): string {
  const names = unique(entries.filter(({ variant }) => !isTry(variant)).map(({ variant }) => variant.pattern));
  return chunk(names, NAMES_IN_A_LINE)
    .map((some) => `${SCANNED}${singleLine(some.join(", "))}\n`)
    .join("");
}

/** The exports that scans have saved in a pattern file, whether or not it still has them. */
export function scannedNamesIn(text: string): string[] {
  return linesOf(text).flatMap((line) =>
    line.startsWith(SCANNED) ? line.slice(SCANNED.length).trim().split(", ") : [],
  );
}

export function savePattern(file: string, expressions: SavedExpression[], maxDepth: number, equals?: string): void {
  const folder = path.dirname(path.resolve(file));
  const entries = expressions.map((expression) => entryOf(expression, folder, equals));
  const shared = sharedProbeOf(entries);
  const scanned = scannedLines(entries);
  writeNewText(
    path.resolve(file),
    `// \`recurse-bench baseline\` records these limits, results and costs, and \`recurse-bench check\` guards them.
// Edit freely: delete what you do not need, add \`minDepth\` to demand a depth, or \`cases\` with your own models.
export default {
  maxDepth: ${maxDepth},
  variants: {
${variantsText(entries, shared)}  },
${shared ? `  ${shared},\n` : ""}};
${scanned && `\n${SCANNED_NOTE}\n${scanned}`}`,
  );
}

/** The last token inside a pattern file's `variants: { … }`, and the brace that closes it. */
export function endOfVariants(file: string, text: string): { last: Token; brace: Token } {
  const tokens = tokensOf(text);
  const keys = [...tokens.keys()].filter(
    (at) => tokens[at]?.value === "variants" && tokens[at + 1]?.text === ":" && tokens[at + 2]?.text === "{",
  );
  let nesting = 0;
  for (let at = (keys[0] ?? 0) + 2; keys.length === 1 && at < tokens.length; at += 1) {
    const token = tokens[at] as Token;
    if (token.kind === "other") nesting += Number(token.text.endsWith("{")) - Number(token.text.startsWith("}"));
    if (nesting === 0) return { last: tokens[at - 1] as Token, brace: token };
  }
  throw new UserError(`--update: ${file} must have exactly one \`variants: { … }\` to add to. It is left as it is.`);
}

/** Adds to a pattern file's variants, and leaves all that it has as it is. */
export function extendPattern(file: string, expressions: SavedExpression[]): void {
  const text = readText(file);
  const entries = expressions.map((expression) => entryOf(expression, path.dirname(path.resolve(file)), undefined));
  const { last, brace } = endOfVariants(file, text);
  // This is after any comment that follows the last variant.
  const place = text.slice(0, brace.start).trimEnd().length;
  const isOnOwnLine = text.slice(place, brace.start).includes("\n");
  const note = text.includes(SCANNED) ? "" : `\n${SCANNED_NOTE}\n`;
  const insertions: [offset: number, text: string][] = [
    [last.end, [",", "{"].includes(last.text) ? "" : ","],
    [place, `\n\n${variantsText(entries).trimEnd()}${isOnOwnLine ? "" : "\n"}`],
    [text.length, `${text.endsWith("\n") ? "" : "\n"}${note}${scannedLines(entries)}`],
  ];
  const lineBreak = text.includes("\r\n") ? "\r\n" : "\n";
  const edits = insertions.map(([start, added]) => ({ start, end: start, text: added.replaceAll("\n", lineBreak) }));
  writeText(path.resolve(file), applyEdits(text, edits));
}
