// Runs pattern files, on a thread that can be stopped when their code never returns.
import { parentPort } from "node:worker_threads";
import { getOrCreate } from "../support/collections.js";
import { messageOf, UserError } from "../support/errors.js";
import { describeThrown, importDefault } from "./import-file.js";
import type { Pattern } from "./pattern.js";
import { validatePattern, validateProbe } from "./validate.js";
import type { Probe } from "./variant.js";

export interface RunnerRequest {
  file: string;
  precompiled: boolean;
  /** Without it, the answer is the pattern's outline. */
  probe?: { variant: string; depth: number };
}

export type RunnerReply = { value: PatternOutline | Probe } | { error: string };

/** A pattern without its functions, which cannot leave the thread. */
export interface PatternOutline {
  description?: string;
  maxDepth?: number;
  variants: (Omit<Pattern["variants"][string], "probe"> & { name: string; hasOwnProbe: boolean; hasProbe: boolean })[];
}

const patterns = new Map<string, Promise<Pattern>>();

function outline({ description, maxDepth, variants, cases, probe: shared }: Pattern): PatternOutline {
  return {
    description,
    maxDepth,
    variants: Object.entries(variants).map(([name, { probe, ...fields }]) => ({
      ...fields,
      name,
      cases: { ...cases, ...fields.cases },
      hasOwnProbe: probe !== undefined,
      hasProbe: (probe ?? shared) !== undefined,
    })),
  };
}

async function answer({ file, precompiled, probe }: RunnerRequest): Promise<PatternOutline | Probe> {
  const pattern = await getOrCreate(patterns, file, () => importDefault(file, precompiled).then(validatePattern));
  if (!probe) return outline(pattern);
  const variant = pattern.variants[probe.variant];
  let returned: unknown;
  try {
    returned = (variant?.probe ? variant : pattern).probe?.(probe.depth);
  } catch (error) {
    throw new UserError(`probe(${probe.depth}) threw${describeThrown(error, file)}`);
  }
  // Validation refuses a promise; its rejection must not end the thread as well.
  if (returned instanceof Promise) returned.catch(() => {});
  return validateProbe(returned, probe.depth);
}

parentPort?.on("message", async (request: RunnerRequest) => {
  const reply: RunnerReply = await answer(request).then(
    (value) => ({ value }),
    (error: unknown) => ({ error: messageOf(error) }),
  );
  parentPort?.postMessage(reply);
});
