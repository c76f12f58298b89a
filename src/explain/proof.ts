import type { Patch } from "../experiments/line.js";
import type { Diagnostic } from "../model/program.js";
import { newDiagnostics } from "../model/program.js";
import { displayPath, isDeclarationFile } from "../support/paths.js";
import { lineAt } from "../support/text.js";
import type { Workbench } from "./subjects/workbench.js";

/** Compiles files under the user's options, with the rules of style, and declaration files too. */
export class CompileCheck {
  readonly #bench: Workbench;
  readonly #before = new Map<string, Diagnostic[]>();

  constructor(bench: Workbench) {
    this.#bench = bench;
  }

  /** What is wrong with `files` under a patch that was not before, in words. `text` replaces the subject's probe. */
  async faultIn(patch: Patch, files: string[], text?: string): Promise<string | undefined> {
    const key = files.join();
    if (!this.#before.has(key)) this.#before.set(key, text ? [] : await this.#diagnose({}, files));
    const [added] = newDiagnostics(this.#before.get(key) ?? [], await this.#diagnose(patch, files, text));
    if (!added) return undefined;
    const source = patch[added.file ?? ""];
    const where = `${displayPath(added.file ?? "")}${source ? `:${lineAt(source, added.start)}` : ""}`;
    return `it does not compile, with TS${added.code} in ${where}: ${added.message.replace(/\.$/, "")}`;
  }

  async #diagnose(patch: Patch, files: string[], text?: string): Promise<Diagnostic[]> {
    const bench = this.#bench;
    const worker = await bench.worker();
    const program = await (text ? bench.program(worker, text, patch) : bench.shallowProgram(worker, patch));
    const style = await bench.session.projects.styleOf(
      (await bench.session.projectFor(bench.variant, worker)).file,
      worker,
    );
    const compilerOptions = {
      ...program.compilerOptions,
      ...style,
      ...(files.some(isDeclarationFile) && { skipLibCheck: false }),
    };
    return worker.ask("diagnose", { ...program, compilerOptions }, files);
  }
}
