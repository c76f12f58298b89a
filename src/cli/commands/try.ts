import { Option } from "commander";
import { expressionVariants } from "../../patterns/expressions.js";
import { INPUT_EXAMPLES } from "../../patterns/inputs.js";
import { DEFAULT_MAX_DEPTH } from "../../support/defaults.js";
import { UserError } from "../../support/errors.js";
import type { Handler } from "../command.js";
import { measureAndPrint } from "../measure-and-print.js";
import { PatternSaver } from "../save.js";
import {
  compilerOption,
  expressionOptions,
  filterOption,
  type OutputFlags,
  outputOptions,
  type ProbeFlags,
  probeOptions,
  type SearchFlags,
  searchOptions,
} from "../shared-options.js";
import { lineIn } from "../target.js";

interface Flags extends ProbeFlags, SearchFlags, OutputFlags {
  ts?: string[];
  from?: string[];
  equals?: string;
  save?: string;
  filter?: string[];
}

export const options: Option[] = [
  ...expressionOptions(),
  filterOption("for a line, only the parts whose names have this text"),
  new Option("--save <name>", "write the types to the pattern file NAME.recurse.ts").conflicts("watch"),
  compilerOption(),
  ...probeOptions(),
  ...searchOptions(),
  ...outputOptions(),
];

export const moreHelp: string = [
  "Inputs are arguments that grow until the type fails. At depth 3 they are:",
  ...Object.entries(INPUT_EXAMPLES).map(([name, example]) => `  Input.${name.padEnd(14)}${example}`),
].join("\n");

export const handler: Handler<Flags> = async (expressions, flags, terminal) => {
  const [place] = expressions.flatMap((argument) => lineIn(argument) ?? []);
  if (place) {
    if (expressions.length > 1)
      throw new UserError(`try takes one line, and was given ${expressions.length} arguments.`);
    const stray = (["from", "equals", "save"] as const).find((name) => flags[name] !== undefined);
    if (stray) throw new UserError(`--${stray} goes with an expression, and not with a line.`);
    return (await import("../try-line.js")).tryLine(place, flags, terminal);
  }
  if (flags.filter) throw new UserError("--filter goes with a line, such as src/app.ts:5.");
  const variants = expressionVariants(expressions, flags.from ?? [], flags.equals);
  const saver = flags.save === undefined ? undefined : new PatternSaver(flags.save);
  return measureAndPrint([], flags, terminal, {
    load: async (session) => ({
      variants,
      compilers: await session.compilers.resolve(flags.ts ?? []),
      onPrepared: saver?.onPrepared,
    }),
    finish: (report) => saver?.save(report, flags.maxDepth ?? DEFAULT_MAX_DEPTH, flags, terminal),
    comparesOnAll: true,
  });
};
