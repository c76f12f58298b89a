// Plots as SVG text. Each variant has a dash pattern and a symbol of its own, so colour is never needed.
import { countsOf } from "../model/growth.js";
import { headline, usefulDepth } from "../model/outcomes.js";
import { rankScan } from "../model/ranking.js";
import type { Result } from "../model/report.js";
import { truncate } from "../support/text.js";
import { depthAxis, element, Frame, GRID_LINE, label, logAxis, picture } from "./svg.js";

const DASHES = ["none", "7 4", "2 3", "10 3 2 3", "14 5", "5 3 2 3 2 3"];
/** Paths from a point's centre: a circle, a square, a triangle, a diamond, a plus and a Y. */
const SYMBOLS = [
  "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0",
  "m-3-3h6v6h-6z",
  "m0-4l4 7h-8z",
  "m0-4l4 4-4 4-4-4z",
  "m-4 0h8m-4-4v8",
  "v4m0-4l-4-3m4 3l4-3",
];

type Point = [x: number, y: number];

function strokeOf(index: number): Record<string, string> {
  return {
    stroke: `var(--series-${index % DASHES.length})`,
    "stroke-dasharray": DASHES[index % DASHES.length] as string,
  };
}

function series(line: Point[], index: number, dots: Point[] = line): string {
  const at = ([x, y]: Point): string => `${Number(x.toFixed(1))} ${Number(y.toFixed(1))}`;
  // The two cycles slip against each other, so that no two of the first 36 are alike.
  const symbol = SYMBOLS[(index + Math.floor(index / DASHES.length)) % SYMBOLS.length];
  if (line.length === 0) return "";
  return (
    element("path", {
      "aria-label": "line",
      d: `M${line.map(at).join("L")}`,
      fill: "none",
      ...strokeOf(index),
      "stroke-width": 1.8,
    }) +
    element("path", {
      d: dots.map((dot) => `M${at(dot)}${symbol}`).join(""),
      fill: "none",
      stroke: strokeOf(index).stroke,
      "stroke-width": 1.5,
    })
  );
}

/** A short line in a variant's style, for a key. */
export function swatch(index: number): string {
  return picture(46, 14, "", [
    series(
      [
        [1, 7],
        [45, 7],
      ],
      index,
      [[23, 7]],
    ),
  ]);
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
  const depths = [1, ...points.map(([depth]) => depth), ...failures.map(({ depth }) => depth)];
  const frame = new Frame(
    logAxis(depths, "Depth", 1.3),
    logAxis(
      points.map(([, count]) => count),
      "Instantiations",
      4,
    ),
  );
  const failureMarks = failures.flatMap(({ depth, index }, position) => {
    const earlier = failures.slice(0, position);
    if (earlier.some((other) => other.depth === depth)) return [];
    // Labels of failures that lie close go one under another.
    const y = frame.top + 16 + 14 * earlier.filter((other) => Math.abs(Math.log(other.depth / depth)) < 0.9).length;
    const x = frame.x(depth);
    return [
      element("line", { x1: x, x2: x, y1: frame.top, y2: frame.bottom, ...strokeOf(index) }),
      label(`✕ ${depth}`, x - 4, y, { "text-anchor": "end", "font-weight": "bold" }),
    ];
  });
  const summary = results.map((result) => `${result.variant}: ${headline(result)}`);
  return frame.draw(`Instantiations against depth. ${summary.join("; ")}.`, [
    ...lines.map(({ points: own, index }) =>
      series(
        own.map(([depth, count]) => [frame.x(depth), frame.y(count)]),
        index,
      ),
    ),
    ...failureMarks,
  ]);
}

/** The limit of each variant of one pattern, from compiler to compiler. */
export function limitPlot(results: Result[], variants: string[], compilers: string[]): string {
  const supported = results.filter(({ failure }) => failure?.outcome !== "unsupported");
  const frame = new Frame(
    {
      title: "",
      ticks: compilers.map((version, position) => [position, version]),
      shareOf: (position) => (position + 0.5) / compilers.length,
    },
    depthAxis(
      supported.reduce((most, result) => Math.max(most, usefulDepth(result)), 0),
      "Deepest depth",
    ),
  );
  const marks = variants.map((name, index) => {
    const points = compilers.flatMap((version, position) =>
      supported
        .filter(({ variant, compiler }) => variant === name && compiler === version)
        .map((result): Point => [frame.x(position), frame.y(usefulDepth(result))]),
    );
    return series(points, index);
  });
  return frame.draw("The deepest depth that resolves, by compiler. The table has the figures.", marks);
}

const RANKED = { width: 860, names: 400, bars: 340, row: 20, top: 24 };

/** A scan's rows as bars, shallowest first. With several compilers, each row has the one on which it goes least deep. */
export function rankedChart(results: Result[]): string | undefined {
  const rows = rankScan(results).rows.map((row) =>
    row.reduce((a, b) => (b.failure?.outcome !== "unsupported" && usefulDepth(b) < usefulDepth(a) ? b : a)),
  );
  if (rows.length === 0) return undefined;
  const { width, names, bars, row, top } = RANKED;
  const axis = depthAxis(Math.max(...results.map(({ deepest }) => deepest)), "Depth");
  const [x, height] = [(depth: number): number => names + axis.shareOf(depth) * bars, top + rows.length * row];
  const ticks = axis.ticks.map(
    ([depth, text]) =>
      element("line", { x1: x(depth), x2: x(depth), y1: top - 4, y2: height, ...GRID_LINE }) +
      label(text, x(depth), 14, { "text-anchor": "middle" }),
  );
  const marks = rows
    .toSorted((a, b) => usefulDepth(a) - usefulDepth(b))
    .map((result, index) => {
      const [y, end] = [top + index * row, x(usefulDepth(result))];
      return (
        label(truncate(result.variant, 60), names - 8, y + 13, { "text-anchor": "end" }) +
        element("rect", {
          x: names,
          y: y + 3,
          width: Math.max(2, end - names),
          height: row - 7,
          fill: `var(--series-${result.levelsOff ? 0 : 1})`,
        }) +
        label(headline(result), end + 6, y + 13)
      );
    });
  return picture(width, height, "How deep each type goes, shallowest first. The table has the figures.", [
    ...ticks,
    ...marks,
  ]);
}
