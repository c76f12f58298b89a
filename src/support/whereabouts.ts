// Where the checker is, in memory that the watchdog thread can read while the checker blocks its own.
/** The longest path that Linux takes. */
const MOST_NAME_BYTES = 4096;
const HEADER_BYTES = 8;

export class Whereabouts {
  readonly buffer: SharedArrayBuffer;
  /** The offset, and the length of the name. */
  readonly #numbers: Int32Array;
  readonly #name: Buffer;
  #file = "";

  constructor(buffer: SharedArrayBuffer = new SharedArrayBuffer(HEADER_BYTES + MOST_NAME_BYTES)) {
    this.buffer = buffer;
    this.#numbers = new Int32Array(buffer, 0, 2);
    this.#name = Buffer.from(buffer, HEADER_BYTES);
  }

  set(file: string, offset: number): void {
    this.#numbers[0] = offset;
    if (file === this.#file) return;
    this.#file = file;
    this.#numbers[1] = this.#name.write(file);
  }

  /** A line for the parent process, or nothing before the checker has begun. */
  report(): string {
    const [offset, length] = this.#numbers;
    return length ? `${JSON.stringify({ file: this.#name.toString("utf8", 0, length), offset })}\n` : "";
  }
}
