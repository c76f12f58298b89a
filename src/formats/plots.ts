// Plots as SVG text. Each variant has a dash pattern and a symbol of its own, so colour is never needed.
import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { countsOf } from "../model/growth.js";
import { headline, usefulDepth } from "../model/outcomes.js";
import type { Result } from "../model/report.js";
import { range } from "../support/collections.js";
import { escapeMarkup } from "./escape.js";

const DASHES = ["none", "7 4", "2 3", "10 3 2 3", "14 5", "5 3 2 3 2 3"];
const SYMBOLS = ["circle", "square", "triangle", "diamond", "star", "wye"] as const;
const FRAME = { width: 440, height: 280, marginLeft: 46, marginBottom: 40, marginTop: 28, marginRight: 18 };

const { document } = parseHTML("<!doctype html><html></html>");

interface Series {
  stroke: string;
  strokeDasharray: string;
  symbol: (typeof SYMBOLS)[number];
}

function seriesStyle(index: number): Series {
  // The two cycles slip against each other, so that no two of the first 36 are alike.
  const symbol = SYMBOLS[(index + Math.floor(index / DASHES.length)) % SYMBOLS.length] ?? "circle";
  return {
    stroke: `var(--series-${index % DASHES.length})`,
    strokeDasharray: DASHES[index % DASHES.length] ?? "none",
    symbol,
  };
}

function seriesMarks(points: [x: unknown, y: number][], index: number): Plot.Markish[] {
  const { stroke, strokeDasharray, symbol } = seriesStyle(index);
  return [
    Plot.line(points, { stroke, strokeDasharray, strokeWidth: 1.8 }),
    Plot.dot(points, { stroke, symbol, r: 3.2 }),
  ];
}

/** Leaves out the style sheet that Plot repeats in every plot, and digits that no screen shows. */
function toSvg(options: Plot.PlotOptions, description: string): string {
  const svg = Plot.plot({ ...options, document });
  svg.querySelector("style")?.remove();
  svg.setAttribute("font-size", "12");
  svg.removeAttribute("class");
  return svg.outerHTML
    .replace(/ (?:d|transform|[xy][12]?|c[xy])="[^"]*"/g, (attribute: string) => attribute.replace(/(\.\d)\d+/g, "$1"))
    .replace("<svg", () => `<svg role="img" aria-label="${escapeMarkup(description)}"`);
}

/** A short line in a variant's style, for a key. */
export function swatch(index: number): string {
  const { stroke, strokeDasharray, symbol } = seriesStyle(index);
  const marks = [
    Plot.ruleY([0], { x1: () => 0, x2: () => 2, stroke, strokeDasharray, strokeWidth: 1.8 }),
    Plot.dot([[1, 0]], { stroke, symbol, r: 3.2 }),
  ];
  return toSvg({ width: 46, height: 14, margin: 1, axis: null, marks }, "").replace(
    'role="img" aria-label=""',
    'aria-hidden="true"',
  );
}

function logAxis(values: number[], label: string, headroom: number): Plot.ScaleOptions {
  const lowest = Math.floor(Math.log10(values.reduce((a, b) => Math.min(a, b))));
  const highest = Math.max(lowest + 1, Math.log10(values.reduce((a, b) => Math.max(a, b)) * headroom));
  const ticks = range(lowest, Math.floor(highest)).map((power) => 10 ** power);
  return { type: "log", domain: [10 ** lowest, 10 ** highest], ticks, tickFormat: "~s", label, grid: true };
}

/** Instantiations against depth, for one pattern on one compiler. `variants` fixes each one's style. */
export function costPlot(results: Result[], variants: string[]): string | undefined {
  const lines = results.map((result) => ({
    result,
    index: variants.indexOf(result.variant),
    points: [...countsOf(result.probes)].filter(([, count]) => count > 0),
  }));
  const points = lines.flatMap((line) => line.points);
  if (points.length === 0) return undefined;
  const failures = lines.flatMap(({ result: { failure }, index, points: own }) =>
    failure && own.length > 0 ? [{ depth: failure.depth, index }] : [],
  );
  const failureMarks = failures.flatMap(({ depth, index }, position) => {
    const { stroke, strokeDasharray } = seriesStyle(index);
    const earlier = failures.slice(0, position);
    if (earlier.some((other) => other.depth === depth)) return [];
    // Labels of failures that lie close go one under another.
    const dy = 8 + 14 * earlier.filter((other) => Math.abs(Math.log(other.depth / depth)) < 0.9).length;
    const label = { x: (value: number) => value, frameAnchor: "top", textAnchor: "end", dx: -4, dy } as const;
    return [
      Plot.ruleX([depth], { stroke, strokeDasharray }),
      Plot.text([depth], { ...label, text: () => `✕ ${depth}`, fontWeight: "bold" }),
    ];
  });
  const depths = [1, ...points.map(([depth]) => depth), ...failures.map(({ depth }) => depth)];
  const summary = results.map((result) => `${result.variant}: ${headline(result)}`);
  return toSvg(
    {
      ...FRAME,
      x: logAxis(depths, "Depth", 1.3),
      y: logAxis(
        points.map(([, count]) => count),
        "Instantiations",
        4,
      ),
      marks: [...lines.flatMap(({ points: own, index }) => seriesMarks(own, index)), ...failureMarks],
    },
    `Instantiations against depth. ${summary.join("; ")}.`,
  );
}

/** The limit of each variant of one pattern, from compiler to compiler. */
export function limitPlot(results: Result[], variants: string[], compilers: string[]): string {
  const supported = results.filter(({ failure }) => failure?.outcome !== "unsupported");
  const highest = supported.reduce((most, { deepest }) => Math.max(most, deepest), 10);
  const isCrowded = compilers.join("").length > 40;
  const marks = variants.flatMap((name, index) =>
    seriesMarks(
      compilers.flatMap((version) =>
        supported
          .filter(({ variant, compiler }) => variant === name && compiler === version)
          .map((result): [string, number] => [version, usefulDepth(result)]),
      ),
      index,
    ),
  );
  const ticks = [0, ...range(1, Math.floor(Math.log10(highest * 1.3))).map((power) => 10 ** power)];
  return toSvg(
    {
      ...FRAME,
      marginBottom: isCrowded ? 20 + 6 * Math.max(...compilers.map(({ length }) => length)) : FRAME.marginBottom,
      x: { type: "point", domain: compilers, label: null, tickRotate: isCrowded ? -90 : 0 },
      y: { type: "symlog", domain: [0, highest * 1.3], ticks, tickFormat: "d", label: "Deepest depth", grid: true },
      marks,
    },
    "The deepest depth that resolves, by compiler. The table has the figures.",
  );
}
