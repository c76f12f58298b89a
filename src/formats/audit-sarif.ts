import type { AuditLine, AuditReport } from "../model/audit.js";
import { NEAR_SHARE } from "../model/gauges.js";
import type { Place } from "../model/program.js";
import { getOrCreate } from "../support/collections.js";
import { isInPackage, isLibraryFile } from "../support/paths.js";
import { findingMessage, isFailing, isWorthAnAlert, placeText } from "./audit-text.js";
import type { View } from "./view.js";

const EXPLAIN = "Run `npx recurse-bench explain FILE:LINE` for the cause and a fix.";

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

/** In a SARIF message, brackets make a link and braces a placeholder. */
function plainText(text: string): { text: string } {
  return { text: text.replace(/[\\[\]]/g, "\\$&").replace(/[{}]/g, "$&$&") };
}

export function render(
  report: AuditReport,
  { placeOf = (file) => file, linesIn = () => [], ranked = report.lines }: View,
): string {
  const texts = new Map<string, string[]>();
  const isInRepository = ({ file }: Place): boolean =>
    !isLibraryFile(file) && !isInPackage(`/${file}`) && !placeOf(file).startsWith("../");
  const locate = ({ file, line }: Place, startColumn = 1): object => {
    const length = getOrCreate(texts, file, () => linesIn(file))[line - 1]?.trimEnd().length ?? 0;
    return {
      physicalLocation: {
        artifactLocation: { uri: placeOf(file).split("/").map(encodeURIComponent).join("/") },
        region: { startLine: line, startColumn, endLine: line, endColumn: Math.max(startColumn, length) + 1 },
      },
    };
  };
  const shown = new Map(report.lines.map((line) => [`${line.file}:${line.line}`, line]));
  const results = ranked.flatMap((line) => {
    const folded = shown.get(`${line.file}:${line.line}`);
    const fails = isFailing(line, report);
    if (!fails && !(folded && isWorthAnAlert(line, report))) return [];
    const message = findingMessage(
      { line: { ...line, room: folded?.room }, others: fails ? [] : (folded?.others ?? []).map(placeText) },
      report,
    );
    // An alert has to be on a file of the repository, so one from a package's file goes on the tsconfig.
    const isOwn = isInRepository(line);
    return {
      ruleId: ruleOf(line),
      level: fails ? "error" : line.share >= NEAR_SHARE ? "warning" : "note",
      message: plainText(isOwn ? message : `${placeText(line)}: ${message}`),
      locations: [isOwn ? locate(line, line.column) : locate({ file: report.projects[0] ?? "", line: 1 })],
      relatedLocations: line.stack
        .filter(isInRepository)
        .map((frame, id) => ({ id, ...locate(frame), message: plainText(frame.name) })),
    };
  });
  const rules = Object.entries(RULES).map(([id, { short, full, help }]) => ({
    id,
    shortDescription: { text: short },
    fullDescription: { text: full },
    help: { text: help, markdown: help },
  }));
  const invocations = [
    {
      executionSuccessful: !report.incomplete,
      toolExecutionNotifications: report.warnings.map((text) => ({ message: plainText(text) })),
    },
  ];
  const run = { tool: { driver: { name: "recurse-bench", rules } }, invocations, results };
  return `${JSON.stringify({ $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] }, null, 2)}\n`;
}
