import { createHash } from "node:crypto";
import type { AuditLine, AuditReport } from "../model/audit.js";
import { NEAR_SHARE } from "../model/gauges.js";
import type { Place } from "../model/program.js";
import { placeOf } from "../model/program.js";
import { getOrCreate } from "../support/collections.js";
import { isInPackage, isLibraryFile } from "../support/paths.js";
import { formatNumber, plural, truncate } from "../support/text.js";
import { findingMessage, isFailing, isWorthAnAlert, placeText } from "./audit-text.js";
import type { View } from "./view.js";

const EXPLAIN = "Run `npx recurse-bench explain FILE:LINE` for the cause and a fix.";

/** GitHub shows no more results than this, and refuses a file of over 10 MB once it is compressed. */
const MOST = { results: 5000, relatedLocations: 20, notifications: 100, characters: 1000 };

const RULES = {
  "limit-error": {
    short: "The type checker hit one of its limits.",
    full: "The compiler gave up on a type that is too deep, too large or circular. It reports an error, and checks nothing that depends on that type.",
    help: EXPLAIN,
  },
  "suppressed-limit-error": {
    short: "A comment hides an error from one of the type checker's limits.",
    full: "@ts-ignore or @ts-expect-error hides the error, but the compiler still gave up, and checks nothing that depends on that type.",
    help: EXPLAIN,
  },
  "order-dependent": {
    short: "This line passes only because another is checked before it.",
    full: "Checked alone, it hits one of the type checker's limits. An edit elsewhere can break it, and so can TypeScript 7, which shares files among several checkers.",
    help: EXPLAIN,
  },
  "comparison-gave-up": {
    short: "The type checker stopped comparing two types and assumed success.",
    full: "A mismatch below the level at which the comparison stopped goes unseen, with no error.",
    help: "Compare the inner types on their own, where their difference matters.",
  },
  "near-limit": {
    short: "This line is near one of the type checker's limits.",
    full: "It compiles, but a little more code or another compiler may make it fail.",
    help: "Run `npx recurse-bench try FILE:LINE` to see how much more it will take.",
  },
};

function ruleOf({ error, suppressed, gaveUp, orderDependent }: AuditLine): keyof typeof RULES {
  if (error) return "limit-error";
  if (suppressed) return "suppressed-limit-error";
  if (orderDependent) return "order-dependent";
  return gaveUp ? "comparison-gave-up" : "near-limit";
}

function levelOf({ share }: AuditLine, fails: boolean): string {
  if (fails) return "error";
  return share >= NEAR_SHARE ? "warning" : "note";
}

/** In a SARIF message, brackets make a link and braces a placeholder. */
function plainText(text: string): { text: string } {
  return {
    text: truncate(text, MOST.characters)
      .replace(/[\\[\]]/g, "\\$&")
      .replace(/[{}]/g, "$&$&"),
  };
}

export function render(
  report: AuditReport,
  { repositoryPath = (file) => file, linesIn = () => [], ranked = report.lines }: View,
): string {
  const texts = new Map<string, string[]>();
  const isInRepository = ({ file }: Place): boolean =>
    !isLibraryFile(file) && !isInPackage(`/${file}`) && !repositoryPath(file).startsWith("../");
  const locate = ({ file, line }: Place, startColumn = 1): object => {
    const length = getOrCreate(texts, file, () => linesIn(file))[line - 1]?.trimEnd().length ?? 0;
    return {
      physicalLocation: {
        artifactLocation: { uri: repositoryPath(file).split("/").map(encodeURIComponent).join("/") },
        region: { startLine: line, startColumn, endLine: line, endColumn: Math.max(startColumn, length) + 1 },
      },
    };
  };
  const occurrences = new Map<string, number>();
  // By the line's text and not its number, so that an alert stays the same one when code above it changes.
  const fingerprintOf = (line: AuditLine): string => {
    const text = getOrCreate(texts, line.file, () => linesIn(line.file))[line.line - 1]?.trim() ?? line.line;
    const hash = createHash("sha256")
      .update(JSON.stringify([repositoryPath(line.file), ruleOf(line), text]))
      .digest("hex")
      .slice(0, 16);
    occurrences.set(hash, (occurrences.get(hash) ?? 0) + 1);
    return `${hash}:${occurrences.get(hash)}`;
  };
  const shown = new Map(report.lines.map((line) => [placeOf(line), line]));
  const results = ranked.flatMap((line) => {
    const folded = shown.get(placeOf(line));
    const fails = isFailing(line, report);
    const isShownAndNear = folded !== undefined && isWorthAnAlert(line, report);
    if (!fails && !isShownAndNear) return [];
    const message = findingMessage(
      { line: { ...line, room: folded?.room }, others: fails ? [] : (folded?.others ?? []).map(placeText) },
      report,
    );
    // An alert has to be on a file of the repository, so one from a package's file goes on the tsconfig.
    const isOwn = isInRepository(line);
    return {
      ruleId: ruleOf(line),
      level: levelOf(line, fails),
      message: plainText(isOwn ? message : `${placeText(line)}: ${message}`),
      locations: [isOwn ? locate(line, line.column) : locate({ file: report.projects[0] ?? "", line: 1 })],
      partialFingerprints: { primaryLocationLineHash: fingerprintOf(line) },
      relatedLocations: line.stack
        .filter(isInRepository)
        .slice(0, MOST.relatedLocations)
        .map((frame, id) => ({ id, ...locate(frame), message: plainText(frame.name) })),
    };
  });
  const rules = Object.entries(RULES).map(([id, { short, full, help }]) => ({
    id,
    shortDescription: { text: short },
    fullDescription: { text: full },
    help: { text: help, markdown: help },
  }));
  const cut =
    results.length > MOST.results
      ? [`Only the first ${formatNumber(MOST.results)} of ${plural(results.length, "result")} are listed.`]
      : [];
  const invocations = [
    {
      executionSuccessful: !report.incomplete,
      toolExecutionNotifications: [...cut, ...report.warnings]
        .slice(0, MOST.notifications)
        .map((text) => ({ message: plainText(text) })),
    },
  ];
  const run = {
    tool: { driver: { name: "recurse-bench", rules } },
    invocations,
    results: results.slice(0, MOST.results),
  };
  return `${JSON.stringify({ $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] }, null, 2)}\n`;
}
