import type { Progress } from "../model/options.js";
import { singleLine, truncate } from "../support/text.js";
import {
  harmlessJson,
  harmlessText,
  hasControlCharacters,
  withoutControlCharacters,
  withoutLogCommands,
} from "./harmless-text.js";

const QUICK_REPORT_MS = 3000;
const CLEAR_LINE = "\r\x1b[K";

const untilReportIsSlow = (): number => Math.max(0, QUICK_REPORT_MS - performance.now());

/** Results go to standard output, and all else to standard error. All of it is made harmless here. */
export class Terminal {
  /** Aborted by Ctrl-C. */
  readonly signal: AbortSignal;
  /** Whatever reads standard output has stopped, as `head` does. */
  isClosed = false;
  /** For work that can be silent for long: how often a log gets a line of progress. */
  logSeconds: number | undefined;
  readonly #waiting: NodeJS.Timeout[] = [];
  #showsProgress = false;
  #unlogged: string | undefined;
  #log: NodeJS.Timeout | undefined;

  constructor(signal: AbortSignal) {
    this.signal = signal;
    process.stdout.on("error", () => {
      this.isClosed = true;
    });
    process.stderr.on("error", () => {});
  }

  get isInteractive(): boolean {
    return process.stdout.isTTY === true;
  }

  get width(): number {
    return process.stdout.columns || 80;
  }

  get #hasColour(): boolean {
    const { FORCE_COLOR, NO_COLOR, TERM } = process.env;
    if (FORCE_COLOR !== undefined) return FORCE_COLOR !== "0" && FORCE_COLOR !== "false";
    return this.isInteractive && !NO_COLOR && TERM !== "dumb";
  }

  #write(stream: "stdout" | "stderr", text: string): void {
    this.clearProgress();
    if (stream === "stderr" || !this.isClosed) process[stream].write(text);
  }

  print(text: string): void {
    this.#write("stdout", harmlessText(text));
  }

  printAside(text: string): void {
    this.#write("stderr", harmlessText(text));
  }

  /** Prints a result in the format that the user chose. */
  printAs(format: string | undefined, text: string): void {
    this.#write("stdout", format === "json" ? harmlessJson(text) : harmlessText(text));
  }

  /** The same, in colour where that is wanted. */
  async printReport(format: string, render: (colour: boolean) => Promise<string> | string): Promise<void> {
    const plain = await render(false);
    // If the plain text has no escape code, those in the coloured text are all ours.
    if (format === "table" && this.#hasColour && !hasControlCharacters(plain))
      this.#write("stdout", withoutLogCommands(await render(true)));
    else this.printAs(format, plain);
  }

  /** Our own commands for GitHub Actions, one a line, with users' text encoded inside them. */
  printAnnotations(stream: "stdout" | "stderr", annotations: string): void {
    this.#write(stream, withoutControlCharacters(annotations));
  }

  notice(message: string): void {
    this.printAside(`${singleLine(message)}\n`);
  }

  /** News that the report will repeat. A log gets it only if the report is slow to come. */
  meanwhile(messages: string[], delayMs: number = process.stderr.isTTY ? 0 : untilReportIsSlow()): void {
    const print = (): void => {
      for (const message of messages) this.notice(message);
    };
    this.#waiting.push(setTimeout(print, delayMs).unref());
  }

  dropMeanwhile(): void {
    for (const timer of this.#waiting.splice(0)) clearTimeout(timer);
  }

  warn(message: string): void {
    this.notice(`warning: ${message}`);
  }

  /** Later lines are marked as part of the same error. */
  error(message: string): void {
    this.printAside(`error: ${message.split("\n").map(singleLine).join("\n     | ")}\n`);
  }

  progress({ done, total, pattern, variant, compiler, depth }: Progress): void {
    this.status(`[${done}/${total}] ${pattern}/${variant} on ${compiler}, depth ${depth}`);
  }

  /** One line that the next replaces. A log has no such line, so it gets one now and then. */
  status(text: string): void {
    const line = singleLine(text);
    if (!process.stderr.isTTY || process.env.TERM === "dumb") {
      this.#unlogged = line;
      if (this.logSeconds) this.#log ??= setInterval(() => this.#logProgress(), this.logSeconds * 1000).unref();
      return;
    }
    process.stderr.write(CLEAR_LINE + truncate(line, (process.stderr.columns || 80) - 1));
    this.#showsProgress = true;
  }

  #logProgress(): void {
    if (this.#unlogged) this.notice(this.#unlogged);
    this.#unlogged = undefined;
  }

  clearProgress(): void {
    if (this.#showsProgress) process.stderr.write(CLEAR_LINE);
    this.#showsProgress = false;
  }
}
