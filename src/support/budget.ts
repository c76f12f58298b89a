/** Thrown to end a search whose time is up. */
export class OutOfTime extends Error {}

/** For `catch`, where the work can be done without. */
export function unlessOutOfTime(error: unknown): undefined {
  if (error instanceof OutOfTime) return undefined;
  throw error;
}

/** Time that a piece of work may take, from now. */
export class Budget {
  readonly #start = performance.now();
  readonly #secondsOf: () => number;
  #controller: AbortController | undefined;
  #isEnded = false;

  /** A function gives a length that may grow while the work goes on. */
  constructor(seconds: number | (() => number)) {
    this.#secondsOf = typeof seconds === "number" ? () => seconds : seconds;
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

  get isSpent(): boolean {
    return this.secondsLeft === 0;
  }

  /** A share of what is left, which grows as this one does. */
  part(share: number): Budget {
    const spent = this.secondsSpent;
    return new Budget(() => Math.max(0, this.seconds - spent) * share);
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
    if (this.isSpent) controller.abort(new OutOfTime());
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

/** Times a piece of work, and can be read while it goes on. */
export class Stopwatch {
  #start: number | undefined;
  #end: number | undefined;

  get seconds(): number {
    return this.#start === undefined ? 0 : ((this.#end ?? performance.now()) - this.#start) / 1000;
  }

  /** 0 while the work goes on. */
  get secondsIfEnded(): number {
    return this.#end === undefined ? 0 : this.seconds;
  }

  time<Value>(work: Promise<Value>): Promise<Value> {
    this.#start = performance.now();
    return work.finally(() => {
      this.#end = performance.now();
    });
  }
}
