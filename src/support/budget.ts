/** Thrown to end a search whose time is up. */
export class OutOfTime extends Error {}

/** For `catch`, where the work can be done without. */
export function unlessOutOfTime(error: unknown): undefined {
  if (error instanceof OutOfTime) return undefined;
  throw error;
}

/** What a piece of work may take from now: time, a number of checks, or both. */
export class Budget {
  readonly #start = performance.now();
  readonly #secondsOf: () => number;
  readonly #checks: number;
  readonly #whole: Budget | undefined;
  #checksMade = 0;
  #controller: AbortController | undefined;
  #isEnded = false;

  /** A function gives a length that may grow while the work goes on. `whole` pays for these checks too. */
  constructor(seconds: number | (() => number), checks: number = Number.POSITIVE_INFINITY, whole?: Budget) {
    this.#secondsOf = typeof seconds === "number" ? () => seconds : seconds;
    this.#checks = checks;
    this.#whole = whole;
  }

  get seconds(): number {
    return this.#secondsOf();
  }

  get secondsSpent(): number {
    return (performance.now() - this.#start) / 1000;
  }

  get secondsLeft(): number {
    return this.#isEnded ? 0 : Math.max(0, this.seconds - this.secondsSpent);
  }

  get checksLeft(): number {
    return Math.max(0, this.#checks - this.#checksMade);
  }

  get isSpent(): boolean {
    return this.secondsLeft === 0 || this.checksLeft === 0;
  }

  /** The last check that it allows runs to its end, so counting one aborts nothing. */
  countCheck(): void {
    this.#checksMade += 1;
    this.#whole?.countCheck();
  }

  /** A share of what is left, which grows as this one does. */
  part(share: number): Budget {
    return this.#share(share, this);
  }

  /** For work that runs beside the rest. How far it gets depends on the machine, so its checks are not counted here. */
  beside(share: number): Budget {
    return this.#share(share, undefined);
  }

  #share(share: number, whole: Budget | undefined): Budget {
    const spent = this.secondsSpent;
    return new Budget(() => Math.max(0, this.seconds - spent) * share, Math.ceil(this.checksLeft * share), whole);
  }

  /** Aborts with `OutOfTime` once the time is up. Given to a check, it stops the work. */
  get signal(): AbortSignal {
    if (!this.#controller) {
      this.#controller = new AbortController();
      this.#abortWhenSpent(this.#controller);
    }
    return this.#controller.signal;
  }

  /** Stops the work now, as it is no longer needed. */
  end(): void {
    this.#isEnded = true;
    this.#controller?.abort(new OutOfTime());
  }

  #abortWhenSpent(controller: AbortController): void {
    if (this.secondsLeft === 0) controller.abort(new OutOfTime());
    else if (Number.isFinite(this.seconds))
      setTimeout(() => this.#abortWhenSpent(controller), this.secondsLeft * 1000).unref();
  }

  /** For work that others need too, and that has a deadline of its own. `undefined` if the time is up first. */
  async waitFor<Value>(work: Promise<Value>): Promise<Value | undefined> {
    const { signal } = this;
    let onTimeUp = (): void => {};
    const timeUp = new Promise<undefined>((resolve) => {
      onTimeUp = () => resolve(undefined);
    });
    if (signal.aborted) onTimeUp();
    signal.addEventListener("abort", onTimeUp);
    return Promise.race([work.catch(unlessOutOfTime), timeUp]).finally(() =>
      signal.removeEventListener("abort", onTimeUp),
    );
  }
}
