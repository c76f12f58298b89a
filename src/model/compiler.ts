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

/** Whether gauges can be read from a copy of this very compiler. For the others, a classic one stands in. */
export const hasOwnGauges = ({ executable }: Compiler): boolean => executable === undefined;

/** Whether a check through its API gives a count. The others count statement by statement, or only in `tsc`. */
export const countsWhileChecking = ({ executable }: Compiler): boolean => executable === undefined;

/** Whether tools can load it with `require("typescript")`. */
export const hasClassicApi = ({ executable }: Compiler): boolean => executable === undefined;

/** Whether its `tsc` shares the files among checkers, and so may give other errors than its API, which has one. */
export const usesSeveralCheckers = ({ executable }: Compiler): boolean => executable !== undefined;

/** Whether it reads and checks several times as fast as one in JavaScript. */
export const isFast = ({ executable }: Compiler): boolean => executable !== undefined;
