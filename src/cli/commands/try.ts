import { Option } from "commander";
import { findAgreements } from "../../measure/agreement.js";
import type { Agreement } from "../../model/report.js";
import { expressionVariants } from "../../patterns/expressions.js";
import { DEFAULT_MAX_DEPTH } from "../../support/defaults.js";
import type { Handler } from "../command.js";
import { measureAndPrint } from "../measure-and-print.js";
import { PatternSaver } from "../save.js";
import {
  compilerOption,
  expressionOptions,
  type OutputFlags,
  outputOptions,
  type ProbeFlags,
  probeOptions,
  type SearchFlags,
  searchOptions,
} from "../shared-options.js";

interface Flags extends ProbeFlags, SearchFlags, OutputFlags {
  ts?: string[];
  from?: string[];
  equals?: string;
  save?: string;
}

export const options: Option[] = [
  ...expressionOptions(),
  new Option("--save <file>", "write the expressions as a pattern file").conflicts("watch"),
  compilerOption(),
  ...probeOptions(),
  ...searchOptions(),
  ...outputOptions(),
];

export const handler: Handler<Flags> = async (expressions, flags, terminal) => {
  const variants = expressionVariants(expressions, flags.from ?? [], flags.equals);
  const saver = flags.save === undefined ? undefined : new PatternSaver(flags.save);
  return measureAndPrint([], flags, terminal, {
    load: async (session) => ({
      variants,
      compilers: await session.compilers.resolve(flags.ts ?? []),
      onPrepared: saver?.onPrepared,
    }),
    finish: (report) => saver?.save(report, flags.maxDepth ?? DEFAULT_MAX_DEPTH, flags, terminal),
    async extend(session, { results }, { compilers }) {
      if (variants.length < 2) return {};
      const agreements: Agreement[] = [];
      try {
        for (const compiler of compilers)
          agreements.push(...(await findAgreements(session, variants, compiler, results)));
      } catch (error) {
        if (!session.isAborted) throw error;
      }
      return { agreements };
    },
  });
};
