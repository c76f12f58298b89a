// Writes expressions as a pattern file, so that `baseline` and `check` can guard them.
import path from "node:path";
import { isTry } from "../model/results.js";
import { groupBy } from "../support/collections.js";
import { UserError } from "../support/errors.js";
import { writeNewText } from "../support/files.js";
import { importSpecifier, isRelativeSpecifier, statOf } from "../support/paths.js";
import { applyEdits, singleLine } from "../support/text.js";
import { tokensOf } from "../support/tokens.js";
import { SOLE_CASE } from "./expressions.js";
import type { Import, Variant } from "./variant.js";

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
  if (statOf(file)) throw new UserError(`--save ${file}: the file exists, and is left as it is. Give another name.`);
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

export function savePattern(file: string, expressions: SavedExpression[], maxDepth: number, equals?: string): void {
  const folder = path.dirname(path.resolve(file));
  const entries = expressions.map((expression) => entryOf(expression, folder, equals));
  const shared = sharedProbeOf(entries);
  const textOf = ({ variant, fields, probe }: Entry): string => {
    const lines = [...fields, ...(shared ? [] : [probe])].map((field) => `      ${field},\n`);
    return `    ${quote(variant.name)}: {\n${lines.join("")}    },\n`;
  };
  const sections = [...groupBy(entries, ({ variant }) => variant.pattern)].map(
    ([name, members]) => (name === "try" ? "" : `    // ${singleLine(name)}\n`) + members.map(textOf).join(""),
  );
  writeNewText(
    path.resolve(file),
    `// \`recurse-bench baseline\` records these limits, results and costs, and \`recurse-bench check\` guards them.
// Edit freely: delete what you do not need, add \`minDepth\` to demand a depth, or \`cases\` with your own models.
export default {
  maxDepth: ${maxDepth},
  variants: {
${sections.join("\n")}  },
${shared ? `  ${shared},\n` : ""}};
`,
  );
}
