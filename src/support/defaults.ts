/** Just past the highest limit on depth that a compiler has, which is 1,000 tail calls. */
export const DEFAULT_MAX_DEPTH = 1024;
export const DEFAULT_TIMEOUT_SECONDS = 30;
export const DEFAULT_MEMORY_MB = 2048;
/** For a whole project: one file may take long, and the heap is as large as Node lets `tsc` have. */
export const PROJECT_DEFAULTS = { timeout: 120, memory: 4096 };
/** A library has hundreds of expressions, so each gets less. */
export const SCAN_DEFAULTS = { maxDepth: 256, timeout: 5 };
export const DEFAULT_MINIMIZE_SECONDS = 300;
/** A count, so that a slow line or a busy machine gets the same answer. */
export const DEFAULT_EXPLAIN_CHECKS = 250;
/** Counts are exact, but harmless edits and upgrades move them by a few percent. */
export const DEFAULT_TOLERANCE_PERCENT = 10;
export const DEFAULT_BASELINE_FILE = "recurse-bench.baseline.json";

/** The bounds from here on only catch a slip of the hand. */
export const MAX_DEPTH = 100_000;
export const MAX_PROBE_CHARACTERS = 50_000_000;
export const MAX_JOBS = 256;
export const MAX_TIMEOUT_SECONDS = 86_400;
export const MIN_MEMORY_MB = 64;
export const MAX_MEMORY_MB = 1_048_576;

/** How long a pattern file may take to load, or its `probe` to return. */
export const PATTERN_TIMEOUT_SECONDS = 10;

export const OLDEST_COMPILER = "3.6";
