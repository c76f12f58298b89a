// All that an audit's report says, for any format.

import type { AuditLine, AuditReport } from "../model/audit.js";
import { NEAR_SHARE } from "../model/gauges.js";
import { nextSteps, SLOW_COLUMNS, slowRows } from "./audit-costs.js";
import { allClear, auditHeading, auditSummary, changeSentences, withoutFarLines } from "./audit-summary.js";
import { type Finding, findingsOf, notesOn, placeText, RANKING_COLUMNS, rankingCells } from "./audit-text.js";
import { type Block, type Cell, type Column, command, heading, list, sentence, table } from "./document.js";
import type { View } from "./view.js";

/** One block for each tenth of a limit. */
const BAR_WIDTH = 10;
/** One long path must not push every row's last column off the screen. */
const WIDEST_PLACE = 40;
/** A large project has hundreds of these, which are rarely a fault. */
const MOST_GIVEN_UP = 5;

/** In both tables, the second and third columns hold the numbers. */
const columnsOf = (titles: string[]): Column[] => titles.map((title, at) => ({ title, numeric: at === 1 || at === 2 }));

function barOf({ share, error }: AuditLine): Cell {
  // Only a line that has reached its limit fills the bar.
  const filled = share >= 1 ? BAR_WIDTH : Math.min(BAR_WIDTH - 1, Math.round(share * BAR_WIDTH));
  const text = "█".repeat(filled) + "░".repeat(BAR_WIDTH - filled);
  if (error) return { text, tone: "bad" };
  return { text, tone: share >= NEAR_SHARE ? "limit" : "good" };
}

/** A comparison that gave up far from any limit has a list of its own. */
const isMinor = ({ line }: Finding): boolean => line.gaveUp !== undefined && line.share < NEAR_SHARE;

function rankingBlock(report: AuditReport): Block {
  const [place, ...others] = columnsOf(RANKING_COLUMNS) as [Column, ...Column[]];
  const rows = findingsOf(report)
    .filter((finding) => !isMinor(finding))
    .map((finding) => {
      const [text = "", ...cells] = rankingCells(finding.line, report);
      return [{ text, notes: notesOn(finding) }, barOf(finding.line), ...cells];
    });
  return [table([{ ...place, widest: WIDEST_PLACE }, { title: "" }, ...others], rows)];
}

function givenUpBlock(report: AuditReport): Block {
  const lines = findingsOf(report)
    .filter(isMinor)
    .map(({ line, others }) => {
      const { source, target, depth } = line.gaveUp ?? {};
      const more = others.length > 0 ? ` (and ${others.length} more)` : "";
      return `${placeText(line)}  ${source} with ${target}, ${depth} levels down${more}`;
    });
  return lines.length > 0 ? [heading("Comparisons that gave up and assumed success"), list(lines, MOST_GIVEN_UP)] : [];
}

const sentences = (texts: string[]): Block => texts.map((text) => sentence(text));

export function auditBlocks(whole: AuditReport, { showsAll }: View): Block[] {
  const report = showsAll ? whole : withoutFarLines(whole);
  const clear = allClear(report);
  const isShort = clear !== undefined && !showsAll;
  const [title = "", ...facts] = auditHeading(report);
  const ranking = isShort ? [] : rankingBlock(report);
  const slow = [table(columnsOf(SLOW_COLUMNS), slowRows(report))];
  return [
    [heading(title), ...sentences(facts)],
    sentences(changeSentences(report)),
    ...(clear ? [[sentence(clear)], slow, ranking] : [ranking, slow]),
    showsAll ? givenUpBlock(report) : [],
    sentences(auditSummary(report, isShort)),
    ...nextSteps(report).map(([purpose, line]) => [sentence(purpose), command(line)]),
  ];
}

/** A terminal gets these on standard error. */
export const warningsBlock = ({ warnings }: AuditReport): Block =>
  warnings.map((warning) => sentence(warning, "limit"));
