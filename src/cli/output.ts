import path from "node:path";
import { FORMATS, type FormatName, renderReport } from "../formats/formats.js";
import type { Report, Result } from "../model/report.js";
import { UserError } from "../support/errors.js";
import { writeText } from "../support/files.js";
import { ancestors, statOf } from "../support/paths.js";
import type { OutputFlags } from "./shared-options.js";
import type { Terminal } from "./terminal.js";

function formatOf(file: string, fallback: FormatName | undefined): FormatName {
  const extension = path.extname(file).toLowerCase();
  const named = (Object.keys(FORMATS) as FormatName[]).find((name) => FORMATS[name].extensions.includes(extension));
  const format = named ?? fallback;
  if (format) return format;
  const known = Object.values(FORMATS).map(({ extensions }) => extensions[0]);
  throw new UserError(
    `--output ${file}: the extension names no format. Use one of ${known.join(", ")}, or give --format.`,
  );
}

export function requireWritablePlace(file: string, flag: string): void {
  if (statOf(file)?.isDirectory()) throw new UserError(`${flag} ${file}: it is a folder.`);
  const nearest = [...ancestors(path.dirname(file))].map(statOf).find(Boolean);
  if (!nearest?.isDirectory()) throw new UserError(`${flag} ${file}: part of the path is not a folder.`);
}

/** Where a report goes. Made before the measuring, so that a bad --output costs no time. */
export class Output {
  readonly format: FormatName;
  readonly #files: { file: string; format: FormatName }[];
  readonly #terminal: Terminal;

  constructor({ format, output = [] }: OutputFlags, terminal: Terminal) {
    for (const file of output) requireWritablePlace(file, "--output");
    this.#files = output.map((file) => ({ file: path.resolve(file), format: formatOf(file, format) }));
    this.#terminal = terminal;
    const goesToFile = terminal.isInteractive && this.#files.some((entry) => entry.format === format);
    this.format = format && !goesToFile ? format : "table";
  }

  /** Plots and CSV show every probe's count. */
  get wantsAllCounts(): boolean {
    return [this, ...this.#files].some(({ format }) => format === "html" || format === "csv");
  }

  async write(report: Report, previous?: Result[]): Promise<void> {
    const terminal = this.#terminal;
    terminal.print(
      await renderReport(report, this.format, { width: terminal.width, colour: terminal.hasColour, previous }),
    );
    for (const warning of report.warnings) terminal.warn(warning);
    for (const { message } of report.problems) terminal.error(message);
    for (const { file, format } of this.#files) writeText(file, await renderReport(report, format));
  }
}
