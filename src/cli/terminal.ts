import type { Progress } from "../model/options.js";
import { singleLine, truncate } from "../support/text.js";

const QUICK_REPORT_MS = 3000;
const CLEAR_LINE = "\r\x1b[K";

/** Results go to standard output, and all else to standard error. */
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

  get hasColour(): boolean {
    const { FORCE_COLOR, NO_COLOR, TERM } = process.env;
    if (FORCE_COLOR !== undefined) return FORCE_COLOR !== "0" && FORCE_COLOR !== "false";
    return this.isInteractive && !NO_COLOR && TERM !== "dumb";
  }

  print(text: string): void {
    this.clearProgress();
    if (!this.isClosed) process.stdout.write(text);
  }

  printAside(text: string): void {
    this.clearProgress();
    process.stderr.write(text);
  }

  notice(message: string): void {
    this.printAside(`${singleLine(message)}\n`);
  }

  /** News that the report will repeat. A log gets it only if the report is slow to come. */
  meanwhile(messages: string[], delayMs: number = process.stderr.isTTY ? 0 : QUICK_REPORT_MS): void {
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

  /** Later lines are marked, so that no text of a user's can start a line, where CI would take it as a command. */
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
