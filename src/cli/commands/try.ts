import { findAgreements } from "../../measure/agreement.js";
import type { Agreement } from "../../model/report.js";
import { expressionVariants } from "../../patterns/expressions.js";
import { measureAndPrint } from "../measure-and-print.js";
import type { Handler } from "../program.js";

export const handler: Handler = async (expressions, flags, terminal) => {
  const variants = expressionVariants(expressions, flags.from ?? [], flags.equals);
  return measureAndPrint([], flags, terminal, {
    load: async (session) => ({ variants, compilers: await session.compilers.resolve(flags.ts ?? []) }),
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
