import type { Progress } from "../model/options.js";
import { plural } from "../support/text.js";
import type { Terminal } from "./terminal.js";

/** What an export takes in published libraries, to find its arguments and to measure it on one compiler. */
const FINDING_SECONDS = 0.1;
const MEASURING_SECONDS = 0.4;
/** The usual pace counts for as much as this share of the scan, so that the first exports do not decide alone. */
const WEIGHT_OF_USUAL_PACE = 0.15;
/** A shorter scan is over before its estimate has been read. */
const WORTH_ANNOUNCING_SECONDS = 5;

function roughly(seconds: number): string {
  return seconds < 90 ? `about ${5 * Math.max(1, Math.round(seconds / 5))} s` : `about ${Math.round(seconds / 60)} min`;
}

/** Shows how far a scan is, through both of its steps, and how long the rest will take. */
export class ScanProgress {
  readonly #terminal: Pick<Terminal, "status" | "notice">;
  readonly #secondsPerExport: number;
  readonly #now: () => number;
  readonly #begun = new Set<string>();
  #usualSeconds = 0;
  #started = 0;

  constructor(terminal: Pick<Terminal, "status" | "notice">, compilers: number, now = () => performance.now() / 1000) {
    this.#terminal = terminal;
    this.#secondsPerExport = FINDING_SECONDS + compilers * MEASURING_SECONDS;
    this.#now = now;
  }

  get #findingShare(): number {
    return FINDING_SECONDS / this.#secondsPerExport;
  }

  finding(done: number, total: number, name: string): void {
    if (this.#usualSeconds === 0) {
      this.#started = this.#now();
      this.#usualSeconds = total * this.#secondsPerExport;
      if (this.#usualSeconds >= WORTH_ANNOUNCING_SECONDS)
        this.#terminal.notice(
          `Measuring ${plural(total, "recursive export")}, which takes ${roughly(this.#usualSeconds)}.`,
        );
    }
    this.#show((this.#findingShare * done) / total, `finding arguments for ${name}`);
  }

  /** Each expression is begun before the deep probes of any, so that is half of its progress. */
  measuring({ done, total, pattern, variant, compiler }: Progress): void {
    this.#begun.add(`${compiler} ${pattern} ${variant}`);
    const share = (this.#begun.size + done) / (2 * total);
    this.#show(this.#findingShare + (1 - this.#findingShare) * share, `measuring ${variant}`);
  }

  #show(share: number, step: string): void {
    const elapsed = this.#now() - this.#started;
    const whole = (elapsed + WEIGHT_OF_USUAL_PACE * this.#usualSeconds) / (share + WEIGHT_OF_USUAL_PACE);
    this.#terminal.status(`${Math.floor(100 * share)}%, ${roughly(whole * (1 - share))} left: ${step}`);
  }
}
