import type { Lane } from "../compilers/lane.js";
import { SilenceError } from "../compilers/process.js";
import { UserError } from "../support/errors.js";
import { displayPath, toPosix } from "../support/paths.js";
import type { Project } from "./project.js";
import { type FittedOptions, fitOptions, yieldTo } from "./translate-options.js";

export interface SettledOptions {
  compilerOptions: FittedOptions["options"];
  warning?: string;
}

/** Fits a project's options to the lane's compiler, until the compiler has nothing more against them. */
export async function settleOptions(
  project: Project,
  folder: string,
  lane: Lane,
  generation: number,
): Promise<SettledOptions> {
  const { compiler } = lane;
  let fitted = fitOptions(project.compilerOptions, compiler, folder);
  if (!project.file) return { compilerOptions: fitted.options };

  const name = displayPath(project.file);
  const configFolder = toPosix(folder);
  const probeFile = `${configFolder}/recurse-bench-options.ts`;
  const program = { configFolder, ambientFiles: [], probeFile, virtualFiles: { [probeFile]: "" }, generation };
  for (;;) {
    const refusals = await lane
      .ask("refusals", { ...program, compilerOptions: fitted.options })
      .catch((error: unknown) => {
        throw error instanceof SilenceError ? new UserError(`${name}: ${error.message}`) : error;
      });
    // One at a time: dropping an option often ends the complaints about others.
    const yielded = refusals.map((refusal) => yieldTo(refusal, fitted, compiler.version)).find(Boolean);
    if (yielded) {
      fitted = yielded;
      continue;
    }
    const changes = [...fitted.changes, ...refusals.slice(0, 1).map(({ message }) => `it says: ${message}`)];
    const warning = `${name}: for TypeScript ${compiler.version}, ${changes.join("; ")}`.replace(/\.?$/, ".");
    return { compilerOptions: fitted.options, warning: changes.length > 0 ? warning : undefined };
  }
}
