import type { DescribedTrial, DescribeRequest, Description } from "../../check/protocol.js";
import { limitIn } from "../../model/limits.js";
import type { Import, ProbeProgram } from "../../model/program.js";
import { trialText } from "../probe-source.js";
import type { Probe } from "../variant.js";
import type { SamplingWorker } from "./sampler.js";

/** The result of a small input that holds more types than this is most likely endless, like that of a builder. */
const MOST_TYPES_IF_SMALL = 400;
/** Room for a large model, or for a thousand levels with several wrappers each. */
const MOST_TYPES = 20_000;

/** What a type gave. */
export interface TypeResult extends Description {
  /** What the compiler reports on it: a limit, or an ordinary error such as a broken constraint. */
  error?: { code: number; message: string; isLimit: boolean };
}

/** Where types are evaluated, and what they can name. */
interface ReadingScope {
  probeFile: string;
  imports: Import[];
  virtualFiles?: Record<string, string>;
  addsUndefined?: boolean;
}

/** Evaluates types and reads their results in full. It rejects with a `NoAnswerError` where the compiler hangs. */
export class ResultReader {
  readonly #on: SamplingWorker;
  readonly #scope: ReadingScope;

  constructor(on: SamplingWorker, scope: ReadingScope) {
    this.#on = on;
    this.#scope = scope;
  }

  /** Many types with small inputs, in one checker. `setup` and `depth` are for what else they name. */
  async readSmall(types: string[], depth: number, setup?: string, timeoutSeconds?: number): Promise<TypeResult[]> {
    if (types.length === 0) return [];
    return this.#describe(
      this.#program(types, depth, setup),
      { mostTypes: MOST_TYPES_IF_SMALL, skipsErrors: true },
      timeoutSeconds,
    );
  }

  /** The whole `type` of a probe. */
  async read({ type = "", setup }: Probe, depth: number): Promise<TypeResult> {
    const [result] = await this.#describe(this.#program([type], depth, setup), { mostTypes: MOST_TYPES });
    return result as TypeResult;
  }

  async #describe(program: ProbeProgram, how: DescribeRequest, timeoutSeconds?: number): Promise<TypeResult[]> {
    const request = { ...how, addsUndefined: this.#scope.addsUndefined };
    const trials = await this.#on.worker.converse(program, (ask) => ask("describe", program, request), {
      timeoutSeconds,
    });
    return trials.map(toResult);
  }

  #program(types: string[], depth: number, setup?: string): ProbeProgram {
    const { probeFile, imports, virtualFiles } = this.#scope;
    const { text } = trialText(types, depth, imports, setup);
    return { ...this.#on.settings, probeFile, virtualFiles: { ...virtualFiles, [probeFile]: text } };
  }
}

function toResult({ description, diagnostics }: DescribedTrial): TypeResult {
  const [limit] = diagnostics.flatMap((diagnostic) => limitIn(diagnostic) ?? []);
  const ordinary = diagnostics.find((diagnostic) => !limitIn(diagnostic));
  // Whatever comes of an argument that the type does not take, a limit too, is beside the point.
  const reported = ordinary ?? limit;
  const error = reported && { code: reported.code, message: reported.message, isLimit: !ordinary };
  return { ...description, error };
}

/** For printing beside another result. */
export function resultText({ error, text }: TypeResult): string {
  return error ? `error TS${error.code}: ${error.message}` : text;
}
