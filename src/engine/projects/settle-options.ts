import type { Tsconfig } from "../../check/tsconfig.js";
import type { ProgramInput } from "../../model/program.js";
import { type CompilerOptions, fitOptions, outputLayout, yieldTo } from "../../project/translate-options.js";
import { displayPath } from "../../support/paths.js";
import type { Worker } from "../workers/worker.js";

export interface SettledOptions {
  compilerOptions: CompilerOptions;
  warning?: string;
}

/** Fits a project's options to the worker's compiler, until it has nothing more against them in the `bare` program. */
export async function settleOptions(
  config: Tsconfig,
  bare: ProgramInput,
  worker: Worker,
  keepsStyle: boolean,
): Promise<SettledOptions> {
  const { compiler } = worker;
  let fitted = fitOptions(config.compilerOptions, compiler, bare.configFolder, keepsStyle);
  for (;;) {
    const refusals = await worker.ask("refusals", { ...bare, compilerOptions: fitted.options });
    // One at a time: dropping an option often ends the complaints about others.
    const yielded = refusals.map((refusal) => yieldTo(refusal, fitted, compiler.version)).find(Boolean);
    if (yielded) {
      fitted = yielded;
      continue;
    }
    const changes = [
      ...config.omissions,
      ...fitted.changes,
      ...refusals.slice(0, 1).map(({ message }) => `it says: ${message}`),
    ];
    const warning = `${displayPath(config.file)}: for TypeScript ${compiler.version}, ${changes.join("; ")}`;
    return {
      compilerOptions: {
        ...fitted.options,
        ...outputLayout(config.compilerOptions, compiler.version, bare.configFolder),
      },
      warning: changes.length > 0 ? warning.replace(/\.?$/, ".") : undefined,
    };
  }
}
