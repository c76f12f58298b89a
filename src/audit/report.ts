// Puts the audited projects into one report, with paths from the working folder.

import path from "node:path";
import type { CheckResult } from "../check/result.js";
import { isFinished } from "../check/result.js";
import type { AuditLine, AuditReport } from "../model/audit.js";
import { costsByFile, slowestOf } from "../model/costs.js";
import { sumOf, uniqueBy } from "../support/collections.js";
import { isLibraryFile, portablePath } from "../support/paths.js";
import type { Gap } from "./coverage.js";
import { rankLines } from "./findings.js";
import type { AuditedProject } from "./project-lines.js";
import type { ProjectSelection } from "./select-projects.js";

function portable<Item extends { file: string }>(item: Item, cwd: string): Item {
  return { ...item, file: isLibraryFile(item.file) ? path.basename(item.file) : portablePath(item.file, cwd) };
}

function portableLine(line: AuditLine, cwd: string): AuditLine {
  const all = <Item extends { file: string }>(items: Item[]): Item[] => items.map((item) => portable(item, cwd));
  return {
    ...portable(line, cwd),
    stack: all(line.stack),
    ...(line.neededStack && { neededStack: all(line.neededStack) }),
    ...(line.cycle && { cycle: all(line.cycle) }),
  };
}

function uncheckedIn(gaps: Gap[], cwd: string): AuditReport["unchecked"] {
  const entries = gaps.flatMap(({ kind, files, reason }) =>
    files.map((file) => portable({ file, reason: kind === "gauges" ? `not fully gauged, as ${reason}` : reason }, cwd)),
  );
  return uniqueBy(entries, ({ file }) => file);
}

/** Under `--changed`, only the files that the change can affect count. */
function countCheckedFiles({ own, copy }: AuditedProject): number {
  const { checkedFiles } = copy?.scope ? copy : own;
  return checkedFiles.filter((file) => !isLibraryFile(file)).length;
}

/** A sum that lacks a project, or part of one, would pass for the whole. */
function totalInstantiations(projects: AuditedProject[]): number | undefined {
  const counts = projects.map(({ own }) => {
    const isWhole = isFinished(own) && !own.scope && own.unreachedFiles.length === 0;
    return isWhole ? own.cost.instantiations : null;
  });
  return counts.every((count) => count !== null) ? sumOf(counts) : undefined;
}

export function reportOf(
  projects: AuditedProject[],
  gaps: Gap[],
  selection: ProjectSelection,
  cwd: string,
): AuditReport {
  const gotAnywhere = (copy: CheckResult): boolean => copy.checkedFiles.length > 0 || copy.unreachedFiles.length === 0;
  const copies = projects.flatMap(({ copy }) => (copy && gotAnywhere(copy) ? copy : []));
  const totalTime = (results: CheckResult[]): number => Math.round(sumOf(results.map(({ cost }) => cost.milliseconds)));
  const lineCosts = copies
    .flatMap(({ cost }) => cost.byStatement)
    .filter(({ file }) => !isLibraryFile(file))
    .map((cost) => ({ ...portable(cost, cwd), stack: cost.stack.map((frame) => portable(frame, cwd)) }));
  const fileCosts = copies.flatMap(({ cost }) => cost.byFile).map((cost) => portable(cost, cwd));
  return {
    formatVersion: 1,
    compiler: selection.tsconfigs[0]?.compiler.version ?? "",
    gaugedWith: copies[0]?.compiler ?? null,
    limits: Object.assign({}, ...copies.map(({ limits }) => limits).reverse()),
    projects: projects.map(({ state }) => portablePath(state.tsconfig, cwd)),
    checkedFiles: sumOf(projects.map(countCheckedFiles)),
    ordinaryErrors: sumOf(projects.map(({ ordinaryErrors }) => ordinaryErrors.length)),
    instantiations: totalInstantiations(projects),
    checkMilliseconds: totalTime(projects.map(({ own }) => own)),
    gaugedMilliseconds: copies.length > 0 ? totalTime(copies) : undefined,
    lines: rankLines(projects.flatMap(({ lines }) => lines).map((line) => portableLine(line, cwd))),
    omitted: 0,
    warnings: [],
    shard: selection.shard,
    incomplete: gaps.some(({ kind }) => kind === "errors") || undefined,
    unchecked: uncheckedIn(gaps, cwd),
    slowest: slowestOf(lineCosts),
    costs: costsByFile(fileCosts, lineCosts),
  };
}
