/** Time that a piece of work may take, from now. */
export class Budget {
  readonly #end: number;

  constructor(seconds: number) {
    this.#end = performance.now() + seconds * 1000;
  }

  get secondsLeft(): number {
    return Math.max(0, (this.#end - performance.now()) / 1000);
  }

  get isSpent(): boolean {
    return this.secondsLeft === 0;
  }

  /** `undefined` once the time is up. The work is not stopped: closing its worker does that. */
  async within<Value>(work: Promise<Value>): Promise<Value | undefined> {
    if (!Number.isFinite(this.#end)) return work;
    let timer: NodeJS.Timeout | undefined;
    const timeUp = new Promise<undefined>((resolve) => {
      timer = setTimeout(() => resolve(undefined), this.secondsLeft * 1000);
    });
    return Promise.race([work, timeUp]).finally(() => clearTimeout(timer));
  }
}
