// The little that the report's charts need: a frame with two axes, and marks to put in it.
import { range } from "../support/collections.js";
import { escapeMarkup } from "./escape.js";

type Attributes = Record<string, string | number | undefined>;

/** `content` is markup. Numbers keep no more digits than a screen shows. */
export function element(name: string, attributes: Attributes, content = ""): string {
  const written = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined
      ? []
      : ` ${key}="${typeof value === "number" ? Number(value.toFixed(1)) : escapeMarkup(value)}"`,
  );
  return `<${name}${written.join("")}${content ? `>${content}</${name}>` : "/>"}`;
}

export function label(text: string, x: number, y: number, attributes: Attributes = {}): string {
  return element("text", { x, y, ...attributes }, escapeMarkup(text));
}

export function picture(width: number, height: number, description: string, content: string[]): string {
  const access = description ? { role: "img", "aria-label": description } : { "aria-hidden": "true" };
  const size = { width, height, viewBox: `0 0 ${width} ${height}` };
  return element("svg", { ...access, ...size, fill: "currentColor", "font-size": 12 }, content.join(""));
}

export interface Axis {
  title: string;
  /** From 0 at the start of the axis to 1 at its end. */
  shareOf(value: number): number;
  ticks: [value: number, text: string][];
}

function short(value: number): string {
  return value >= 1e6 ? `${value / 1e6}M` : value >= 1e3 ? `${value / 1e3}k` : `${value}`;
}

/** `headroom` is how many times the largest value the axis reaches. */
export function logAxis(values: number[], title: string, headroom: number): Axis {
  const lowest = Math.floor(Math.log10(values.reduce((a, b) => Math.min(a, b))));
  const highest = Math.max(lowest + 1, Math.log10(values.reduce((a, b) => Math.max(a, b)) * headroom));
  const ticks = range(lowest, Math.floor(highest)).map((power): [number, string] => [10 ** power, short(10 ** power)]);
  return { title, ticks, shareOf: (value) => (Math.log10(value) - lowest) / (highest - lowest) };
}

/** Logarithmic too, but with a place for 0. */
export function depthAxis(deepest: number, title: string): Axis {
  const end = Math.max(10, deepest) * 1.3;
  const ticks = [0, ...range(1, Math.floor(Math.log10(end))).map((power) => 10 ** power)];
  return {
    title,
    ticks: ticks.map((tick) => [tick, `${tick}`]),
    shareOf: (value) => Math.log1p(value) / Math.log1p(end),
  };
}

export const GRID_LINE = { stroke: "currentColor", "stroke-opacity": 0.2 };

export class Frame {
  static readonly width = 440;
  static readonly height = 280;
  readonly top = 28;
  readonly bottom: number;
  readonly #left = 46;
  readonly #right: number = Frame.width - 18;
  readonly #across: Axis;
  readonly #up: Axis;
  readonly #turnsTicks: boolean;

  constructor(across: Axis, up: Axis) {
    [this.#across, this.#up] = [across, up];
    const lengths = across.ticks.map(([, text]) => text.length);
    this.#turnsTicks = lengths.reduce((a, b) => a + b, 0) > 40;
    this.bottom = Frame.height - (this.#turnsTicks ? 20 + 6 * Math.max(...lengths) : 40);
  }

  x(value: number): number {
    return this.#left + this.#across.shareOf(value) * (this.#right - this.#left);
  }

  y(value: number): number {
    return this.bottom - this.#up.shareOf(value) * (this.bottom - this.top);
  }

  draw(description: string, marks: string[]): string {
    const below = this.bottom + 16;
    const rows = this.#up.ticks.map(([value, text]) => label(text, this.#left - 8, this.y(value) + 4));
    const columns = this.#across.ticks.map(([value, text]) => {
      const x = Math.round(this.x(value));
      return label(text, x, below, this.#turnsTicks ? { transform: `rotate(-90 ${x} ${below - 4})` } : {});
    });
    const grid = [
      ...this.#up.ticks.map(([value]) => `M${this.#left} ${Math.round(this.y(value))}H${this.#right}`),
      ...this.#across.ticks.map(([value]) => `M${Math.round(this.x(value))} ${this.top}V${this.bottom}`),
    ];
    return picture(Frame.width, Frame.height, description, [
      element("path", { d: grid.join(""), ...GRID_LINE }),
      element("g", { "text-anchor": "end" }, rows.join("")),
      element("g", { "text-anchor": this.#turnsTicks ? "end" : "middle" }, columns.join("")),
      label(`↑ ${this.#up.title}`, 4, 14),
      this.#across.title &&
        label(`${this.#across.title} →`, Frame.width - 4, Frame.height - 4, { "text-anchor": "end" }),
      ...marks,
    ]);
  }
}
