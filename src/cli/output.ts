import path from "node:path";
import { FORMATS, type Format } from "../formats/formats.js";
import type { View } from "../formats/view.js";
import type { Problem, Report } from "../model/report.js";
import { groupBy } from "../support/collections.js";
import { UserError } from "../support/errors.js";
import { readTextIfAny, writeText } from "../support/files.js";
import { ancestors, portablePath, statOf } from "../support/paths.js";
import { linesOf } from "../support/text.js";
import { requireReplaceable } from "./overwriting.js";
import type { OutputFlags } from "./shared-options.js";
import type { Terminal } from "./terminal.js";

interface Written {
  warnings: string[];
  problems?: Problem[];
}

type Formats<Data> = Record<string, Format<Data>>;

function formatOf<Data>(file: string, formats: Formats<Data>, fallback: string | undefined): string {
  const extension = path.extname(file).toLowerCase();
  const format = Object.keys(formats).find((name) => formats[name]?.extensions.includes(extension)) ?? fallback;
  if (format) return format;
  const known = Object.values(formats).map(({ extensions }) => extensions[0]);
  throw new UserError(
    `--output ${file}: the extension names no format. Use one of ${known.join(", ")}, or give --format.`,
  );
}

/** Warnings that end alike for this long differ only in what they are about. */
const SHARED_ENDING = 45;
const MOST_ALIKE = 2;

/** A warning that is given of many things is said once. */
export function withoutRepeats(warnings: string[]): string[] {
  const groups = groupBy(warnings, (warning) => warning.replace(/\d+/g, "0").slice(-SHARED_ENDING));
  return [...groups.values()].flatMap((alike) =>
    alike.length > MOST_ALIKE ? `${alike[0]} The JSON report has ${alike.length - 1} more warnings like this.` : alike,
  );
}

export function placeInRepository(file: string): string {
  const root = [...ancestors(".")].find((folder) => statOf(path.join(folder, ".git")));
  return portablePath(file, root ?? process.env.GITHUB_WORKSPACE ?? ".");
}

export function requireWritablePlace(file: string, flag: string): void {
  if (statOf(file)?.isDirectory()) throw new UserError(`${flag} ${file}: it is a folder.`);
  const nearest = [...ancestors(path.dirname(file))].map(statOf).find(Boolean);
  if (!nearest?.isDirectory()) throw new UserError(`${flag} ${file}: part of the path is not a folder.`);
}

/** Where a report goes. Made before the measuring, so that a bad --output costs no time. */
export class Output<Data extends Written = Report> {
  readonly format: string;
  readonly #files: { file: string; format: string }[];
  readonly #formats: Formats<Data>;
  readonly #terminal: Terminal;

  constructor(
    { format, output = [] }: OutputFlags,
    terminal: Terminal,
    formats: Formats<Data> = FORMATS as Formats<object>,
  ) {
    for (const file of output) {
      requireWritablePlace(file, "--output");
      requireReplaceable(file, "--output");
    }
    this.#files = output.map((file) => ({ file: path.resolve(file), format: formatOf(file, formats, format) }));
    this.#formats = formats;
    this.#terminal = terminal;
    const goesToFile = terminal.isInteractive && this.#files.some((entry) => entry.format === format);
    this.format = format && !goesToFile ? format : "table";
  }

  /** Plots and CSV show every probe's count. */
  get wantsAllCounts(): boolean {
    return this.wants("html") || this.wants("csv");
  }

  wants(wanted: string): boolean {
    return [this, ...this.#files].some(({ format }) => format === wanted);
  }

  /** Loads the code that will print, while a compiler is still at work. */
  prepare(): void {
    this.#formats[this.format]?.load().catch(() => {});
  }

  async render(report: Data, format: string, view: View = {}): Promise<string> {
    return (await (this.#formats[format] as Format<Data>).load()).render(report, {
      repositoryPath: placeInRepository,
      linesIn: (file) => linesOf(readTextIfAny(file) ?? ""),
      ...view,
    });
  }

  async write(report: Data, view: View = {}): Promise<void> {
    const terminal = this.#terminal;
    await terminal.printReport(this.format, (colour) =>
      this.render(report, this.format, { ...view, width: terminal.width, colour }),
    );
    for (const warning of "results" in report ? withoutRepeats(report.warnings) : report.warnings)
      terminal.warn(warning);
    for (const { message } of report.problems ?? []) terminal.error(message);
    for (const { file, format } of this.#files) writeText(file, await this.render(report, format, view));
  }
}
