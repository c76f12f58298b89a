// An audit's cost by folder, file and line, as boxes whose areas are their times.

import path from "node:path";
import { type HierarchyRectangularNode, hierarchy, treemap } from "d3-hierarchy";
import type { FileCost, Taken } from "../model/readings.js";
import { totalOf } from "../model/readings.js";
import { groupBy } from "../support/collections.js";
import { shortPath } from "../support/paths.js";
import { plural } from "../support/text.js";
import { escapeMarkup } from "./escape.js";

const SIZE = { width: 1120, height: 560 };
const LABEL_HEIGHT = 17;
const SERIES = 6;
/** A box under this many pixels could not be seen, and there may be thousands. */
const LEAST_AREA = 24;

interface Box extends Taken {
  label: string;
  /** In full, for the tooltip. */
  name: string;
  children?: Box[];
}

function fileBox({ file, lines = [], ...whole }: FileCost): Box {
  const listed = totalOf(lines);
  const rest = {
    milliseconds: Math.max(0, whole.milliseconds - listed.milliseconds),
    instantiations: Math.max(0, whole.instantiations - listed.instantiations),
  };
  const name = shortPath(file);
  const children = lines.map(({ line, ...taken }) => ({ label: `:${line}`, name: `${name}:${line}`, ...taken }));
  const others = { label: "", name: `${name}, other lines`, ...rest };
  return {
    label: path.posix.basename(file),
    name,
    ...whole,
    children: lines.length > 0 ? [...children, others] : undefined,
  };
}

/** A folder that holds only one other shares its box. */
function folderBox(files: FileCost[], above: string[], label: string): Box {
  const stepOf = ({ file }: FileCost): string => file.split("/").slice(0, -1)[above.length] ?? "";
  const groups = [...groupBy(files, stepOf)];
  const [[only = ""] = []] = groups;
  if (groups.length === 1 && only !== "") return folderBox(files, [...above, only], `${label}${only}/`);
  const children = groups.flatMap(([step, own]) =>
    step === "" ? own.map(fileBox) : folderBox(own, [...above, step], `${step}/`),
  );
  return { label, name: above.length > 0 ? `${above.join("/")}/` : "All files", ...totalOf(files), children };
}

const hasLabel = ({ x0, x1, y0, y1 }: HierarchyRectangularNode<Box>): boolean =>
  x1 - x0 > 36 && y1 - y0 > 2 * LABEL_HEIGHT;

function draw(node: HierarchyRectangularNode<Box>, whole: Taken, series: number): string {
  const { x0, x1, y0, y1, data } = node;
  // The colours part at the first level that has something to tell apart.
  const isNearlyAll = data.milliseconds > 0.9 * whole.milliseconds;
  const percent = (part: number, of: number): string => `${((100 * part) / of).toFixed(2)}%`;
  const style = [
    `left:${percent(x0, SIZE.width)}`,
    `top:${percent(y0, SIZE.height)}`,
    `width:${percent(x1 - x0, SIZE.width)}`,
    `height:${percent(y1 - y0, SIZE.height)}`,
    `--tint:var(--series-${series % SERIES})`,
  ].join(";");
  const share = `${Math.round((100 * data.milliseconds) / whole.milliseconds)}%`;
  const title = `${data.name}: ${share} of the time, ${plural(data.instantiations, "instantiation")}`;
  const isLine = data.label.startsWith(":") && !node.children;
  const label =
    data.label && (hasLabel(node) || (isLine && y1 - y0 > LABEL_HEIGHT && x1 - x0 > 36))
      ? `${data.label} ${share}`
      : "";
  const inner = (node.children ?? [])
    .filter((child) => (child.x1 - child.x0) * (child.y1 - child.y0) >= LEAST_AREA)
    .map((child, at) => draw(child, whole, isNearlyAll ? at : series));
  return `<div${isLine ? ' class="line"' : ""} style="${style}" title="${escapeMarkup(title)}">${escapeMarkup(label)}</div>\n${inner.join("")}`;
}

export const TREEMAP_STYLE = `
.treemap { position: relative; width: ${SIZE.width}px; height: ${SIZE.height}px; font-size: 12px; line-height: ${LABEL_HEIGHT - 2}px; }
.treemap div { position: absolute; box-sizing: border-box; overflow: hidden; white-space: nowrap; text-overflow: ellipsis;
  text-indent: 3px; border: 1px solid var(--page); background: color-mix(in srgb, var(--tint) 14%, transparent); }
.treemap div:first-child { background: none; }
.treemap .line { background: color-mix(in srgb, var(--tint) 24%, transparent); }
.treemap div:hover { border-color: var(--ink); }`;

/** `undefined` where no time was measured. */
export function treemapOf(costs: FileCost[]): string | undefined {
  const root = folderBox(costs, [], "");
  if (root.milliseconds === 0) return undefined;
  const layout = treemap<Box>()
    .size([SIZE.width, SIZE.height])
    .paddingOuter(1)
    .paddingTop((node) => (node.data.label && hasLabel(node) ? LABEL_HEIGHT : 1));
  const summed = hierarchy(root).sum(({ children, milliseconds }) => (children ? 0 : milliseconds));
  const placed = layout(summed.sort((a, b) => (b.value ?? 0) - (a.value ?? 0)));
  return `<div class="scroll" tabindex="0"><div class="treemap">${draw(placed, root, 0)}</div></div>`;
}
