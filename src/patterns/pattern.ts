/** What to put before the compiler at one depth. */
interface Probe {
  /** Statements: further imports, declarations, a call chain, a value to assign. */
  setup?: string;
  /** The type to evaluate. It can name `Subject` and the members of `Input`. */
  type?: string;
  /** Keys to step through in `type`. This is what forces a lazy type. */
  path?: readonly (string | number)[];
  /** What `type`, after `path`, must be identical to. Without it the result is unverified. */
  equals?: string;
  /** Read every part of the result that came from the input, as `try` does. For a lazy type with no one `path`. */
  read?: boolean;
}

/** A fixed input, with no depth. */
interface Case {
  /** The type to evaluate, such as `Subject<User>`. */
  type: string;
  /** Statements: imports and declarations that `type` needs. */
  setup?: string;
  /** What `type` must be identical to. */
  equals?: string;
}

/** One way to write the type. */
interface Variant {
  /** A file, package or `paths` alias, resolved from the pattern file. */
  from?: string;
  /** The export of `from`, a type or a value, that the probe sees as `Subject`. */
  import?: string;
  /** Compilers older than this version report `unsupported` and run nothing. */
  since?: string;
  /** `check` fails if the variant does not reach this depth. */
  minDepth?: number;
  /** Replaces the pattern's `probe`. */
  probe?: (depth: number) => Probe;
  /** Adds to the pattern's `cases`, and replaces those of the same name. */
  cases?: Record<string, Case>;
}

/** The default export of a `NAME.recurse.ts` file. */
export interface Pattern {
  description?: string;
  variants: Record<string, Variant>;
  /** Replaces the default ceiling of 1024. */
  maxDepth?: number;
  probe?: (depth: number) => Probe;
  /** By name. Each variant's results and costs are shown, compared, and guarded by `check`. */
  cases?: Record<string, Case>;
}
