// The table of `run`, `try` and `baseline`: a row for each variant.

import { namedGrowth } from "../model/growth.js";
import type { Report, Result } from "../model/report.js";
import { compilersOf, isExpression, isTry, resultKey } from "../model/results.js";
import { type Gain, SECTIONS, type Section, type VariantRow, variantRows } from "../model/variant-rows.js";
import { groupBy, unique } from "../support/collections.js";
import { formatNumber, listOfWords } from "../support/text.js";
import { type Block, type Cell, type Column, heading, type Legend, type RowGroup } from "./document.js";
import {
  CODE_COLUMN,
  type Cost,
  codeCell,
  commonDepthOf,
  costCell,
  costOf,
  DEPTH_COLUMN,
  depthCell,
  limitCell,
  limitLegend,
  STOP_COLUMN,
  stopCell,
} from "./result-cells.js";
import type { View } from "./view.js";

const HEADINGS: Record<Section, string> = {
  changed: "Not the same on every compiler",
  accumulator: "Naive against accumulator, a parameter that carries the result so far",
  limit: "Other types that reach a limit, with their alternatives",
  circular: "Circular: the compiler refuses these at any depth",
  capped: "Silently capped: past this depth the result is wrong, with no error",
  unsupported: "These need a newer compiler",
  unlimited: "No limit up to the greatest depth tried",
};

const SAMENESS_CELLS = {
  same: { text: "yes", tone: "good" },
  "edge cases": { text: "yes*", tone: "good" },
  different: { text: "no", tone: "bad" },
  unsure: { text: "unsure", tone: "quiet" },
} as const;

/** A column, with how to fill it. */
type Filled = Column & { cellOf(row: VariantRow): Cell };

/** With one decimal up to 10, and none from there. A bound is rounded down, so that it stays true. */
export function timesText({ times, isAtLeast }: Gain): string {
  const factor = Math.max(times, 1 / times);
  const step = factor >= 10 ? 1 : 10;
  return `${(isAtLeast ? Math.floor : Math.round)(factor * step) / step}`;
}

function gainCell(gain: Gain | undefined): Cell {
  if (!gain) return { text: "" };
  const times = timesText(gain);
  if (times === "1") return { text: gain.isAtLeast ? "" : "none" };
  const text = `${gain.isAtLeast ? "≥" : ""}${times}×`;
  return gain.times > 1 ? { text: `${text} deeper`, tone: "good" } : { text: `${text} shallower`, tone: "limit" };
}

/** What `check` compares, where a baseline has recorded it. */
function ownCostOf({ ownInstantiations = {} }: Result): Cost | undefined {
  const [depth, count] = Object.entries(ownInstantiations).at(-1) ?? [];
  return count === undefined ? undefined : { depth: Number(depth), text: formatNumber(count) };
}

class LimitsTable {
  readonly #view: View;
  readonly #rows: VariantRow[];
  readonly #compilers: string[];
  readonly #patterns: string[];
  readonly #earlier: Map<string, Result>;

  constructor(report: Report, view: View) {
    this.#view = view;
    this.#rows = variantRows(report);
    this.#compilers = compilersOf(report);
    this.#patterns = unique(this.#rows.map(({ latest }) => latest.pattern));
    this.#earlier = new Map(view.previous?.map((result) => [resultKey(result), result]));
  }

  get block(): Block {
    if (this.#rows.length === 0) return [];
    const isSingle = this.#compilers.length === 1;
    const columns = [...this.#nameColumns(), ...(isSingle ? this.#detailColumns() : this.#compilerColumns())];
    const sections = this.#sections();
    const groups = sections.map(
      ([section, rows]): RowGroup => ({
        heading: section && HEADINGS[section],
        rows: rows.map((row) => columns.map(({ cellOf }) => cellOf(row))),
      }),
    );
    return [heading(this.#title), { kind: "table", columns, groups, legend: this.#legend(sections.length > 1) }];
  }

  get #title(): string {
    const [pattern = "try"] = this.#patterns;
    const subject = this.#patterns.length > 1 ? "each recursive type" : isTry({ pattern }) ? "each type" : pattern;
    return `The greatest depth at which ${subject} works, on TypeScript ${listOfWords(this.#compilers)}`;
  }

  /** What the other rows are compared with. */
  get #reference(): string {
    return this.#rows.every(({ latest }) => isTry(latest)) ? "the first expression" : "the pattern's first variant";
  }

  #before(result: Result): Result | undefined {
    return this.#earlier.get(resultKey(result));
  }

  /** One pattern is short enough to take in without headings. */
  #sections(): [Section | undefined, VariantRow[]][] {
    const bySection = groupBy(this.#rows, ({ section }) => section);
    if (this.#patterns.length > 1 && bySection.size > 1)
      return SECTIONS.filter((section) => bySection.has(section)).map((section) => [
        section,
        bySection.get(section) ?? [],
      ]);
    const isChanged = ({ section }: VariantRow): number => Number(section === "changed");
    // The first variant has to stay on top where the others are compared with it.
    const isCompared = this.#rows.some(({ sameness }) => sameness);
    return [[undefined, isCompared ? this.#rows : this.#rows.toSorted((a, b) => isChanged(b) - isChanged(a))]];
  }

  #nameColumns(): Filled[] {
    const hasExpressions = this.#rows.some(({ latest }) => isExpression(latest.variant));
    const variant: Filled = {
      title: hasExpressions ? "Expression" : "Variant",
      isLong: hasExpressions,
      cellOf: ({ latest }) => ({ text: latest.variant }),
    };
    const pattern: Filled = {
      title: "Pattern",
      hidesRepeats: true,
      cellOf: ({ latest }) => ({ text: latest.pattern }),
    };
    return this.#patterns.length > 1 ? [pattern, variant] : [variant];
  }

  #detailColumns(): Filled[] {
    // The whole catalogue is about limits, and has no room for more in 80 columns.
    const drops = this.#view.isWholeCatalogue ? "first" : "last";
    const hasSections = this.#sections().length > 1;
    // A variant that stands apart from its pattern has nothing beside it to gain on.
    const isApart = ({ section }: VariantRow): boolean => hasSections && section === "capped";
    const gain: Filled = {
      title: "Gain",
      legend: [["Gain", `how much deeper it goes than ${this.#reference}`]],
      cellOf: (row) => gainCell(isApart(row) ? undefined : row.gain),
    };
    return [
      { ...DEPTH_COLUMN, cellOf: ({ latest }) => depthCell(latest, this.#before(latest)) },
      { ...STOP_COLUMN, cellOf: ({ latest }) => stopCell(latest) },
      { ...CODE_COLUMN, cellOf: ({ latest }) => codeCell(latest) },
      gain,
      this.#samenessColumn(),
      ...this.#costColumns().map((column): Filled => ({ ...column, drops })),
      { title: "Growth", subtitle: "of cost", drops, cellOf: ({ latest }) => ({ text: namedGrowth(latest) ?? "" }) },
    ];
  }

  #samenessColumn(): Filled {
    const has = (wanted: VariantRow["sameness"]): boolean => this.#rows.some(({ sameness }) => sameness === wanted);
    const hasBlanks = this.#rows.some(({ sameness, latest }) => !sameness && latest.order > 0);
    const legend: Legend = [["Same result", `as ${this.#reference}${hasBlanks ? "; blank if not compared" : ""}`]];
    if (has("edge cases"))
      legend.push(["yes*", "the same on generated inputs, but not on edge cases such as any or never"]);
    if (has("unsure")) legend.push(["unsure", "no difference was found, but not enough inputs could be compared"]);
    if (has("different") && this.#view.isWholeCatalogue)
      legend.push(["no", "--filter PATTERN shows an input on which the results differ"]);
    return {
      title: "Same",
      subtitle: "result",
      legend,
      cellOf: ({ sameness }) => (sameness ? SAMENESS_CELLS[sameness] : { text: "" }),
    };
  }

  #costColumns(): Filled[] {
    const column = (title: string, meaning: string, costOfRow: (row: VariantRow) => Cost | undefined): Filled => {
      const depth = commonDepthOf(this.#rows.map(costOfRow));
      const cellOf = (row: VariantRow): Cell => costCell(costOfRow(row), depth);
      return { title: `${title} at`, subtitle: `depth ${depth}`, numeric: true, legend: [[title, meaning]], cellOf };
    };
    return [
      column("Own cost", "instantiations of the type alone, which `check` compares", ({ latest }) => ownCostOf(latest)),
      column(
        "Cost",
        "instantiations, the compiler's count of the generic types it works out",
        ({ latest, siblings }) => (ownCostOf(latest) ? undefined : costOf(latest, siblings, this.#before(latest))),
      ),
    ];
  }

  #compilerColumns(): Filled[] {
    const columns = this.#compilers.map(
      (version): Filled => ({
        title: version,
        cellOf: ({ results }) => {
          const result = results.find(({ compiler }) => compiler === version);
          return limitCell(result, result && this.#before(result));
        },
      }),
    );
    return [...columns, { ...this.#samenessColumn(), drops: "last" }];
  }

  /** The heading of some sections has said what their rows mean. */
  #legend(hasSections: boolean): Legend {
    const isExplained = ({ section }: VariantRow): boolean =>
      hasSections && ["circular", "capped", "unsupported"].includes(section);
    return limitLegend(this.#rows.filter((row) => !isExplained(row)).flatMap(({ results }) => results));
  }
}

export function limitsBlock(report: Report, view: View): Block {
  return new LimitsTable(report, view).block;
}
