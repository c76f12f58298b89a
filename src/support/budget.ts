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
    return Math.max(0, this.seconds - this.secondsSpent);
  }

  get isSpent(): boolean {
    return this.secondsLeft === 0;
  }

  /** A share of what is left, which grows as this one does. */
  part(share: number): Budget {
    const spent = this.secondsSpent;
    return new Budget(() => Math.max(0, this.seconds - spent) * share);
  }

  /** `undefined` once the time is up. The work is not stopped: closing its worker does that. */
  async within<Value>(work: Promise<Value>): Promise<Value | undefined> {
    if (!Number.isFinite(this.seconds)) return work;
    let timer: NodeJS.Timeout | undefined;
    const timeUp = new Promise<undefined>((resolve) => {
      const look = (): void => {
        timer = setTimeout(() => (this.isSpent ? resolve(undefined) : look()), this.secondsLeft * 1000);
      };
      look();
    });
    return Promise.race([work, timeUp]).finally(() => clearTimeout(timer));
  }
}

/** Times a piece of work, and can be read while it goes on. */
export class Stopwatch {
  #start: number | undefined;
  #end: number | undefined;

  get seconds(): number {
    return this.#start === undefined ? 0 : ((this.#end ?? performance.now()) - this.#start) / 1000;
  }

  time<Value>(work: Promise<Value>): Promise<Value> {
    this.#start = performance.now();
    return work.finally(() => {
      this.#end = performance.now();
    });
  }
}
