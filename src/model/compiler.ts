/** A `typescript` package on disk. */
export interface Compiler {
  version: string;
  /** A `--ts` value that names it, where it was asked for by one. */
  spec?: string;
  folder: string;
  /** The native executable. A classic compiler has none. */
  executable?: string;
  /** It stands for a copy in memory, whose counters can be read. */
  gauged?: boolean;
  /** The native version that such a copy behaves as. */
  standsInFor?: string;
  /** The names that its `lib` option takes. */
  libraries: string[];
}
