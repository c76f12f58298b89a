// Where probes of types are checked and sampled, in the project of a pattern or of a line.

import { compareErrors } from "../../check/compare-errors.js";
import type { FileTexts } from "../../check/state.js";
import type { Session } from "../../engine/session.js";
import { unlessNoAnswer } from "../../engine/workers/process.js";
import type { Worker } from "../../engine/workers/worker.js";
import { editsIn } from "../../experiments/patch.js";
import type { Compiler } from "../../model/compiler.js";
import type { Diagnostic, Import, Place, ProbePlace, ProbeProgram } from "../../model/program.js";
import { samplingWorker } from "../../patterns/measure/probers.js";
import { ResultReader } from "../../patterns/measure/result-reader.js";
import { probeFileIn } from "../../patterns/probe-file.js";
import { sampleText } from "../../patterns/probe-source.js";
import type { Probe, Variant } from "../../patterns/variant.js";
import type { SyntaxOutline } from "../../source/tree.js";
import { unique } from "../../support/collections.js";
import { displayPath, isDeclarationFile, isFile, isLibraryFile, isScript } from "../../support/paths.js";
import { lineAt } from "../../support/text.js";
import { isAtLeast } from "../../support/versions.js";

export function withPatch(variant: Variant, patch: FileTexts): Variant {
  return { ...variant, probe: async (depth) => ({ ...(await variant.probe(depth)), virtualFiles: patch }) };
}

export class ProbeProject {
  readonly session: Session;
  readonly compiler: Compiler;
  readonly place: ProbePlace;
  /** That of the pattern or expression. A line has none. */
  readonly probe: Variant["probe"] | undefined;
  /** The variant's own, or those that its expression was found to use. */
  imports: Import[];
  readonly #before = new Map<string, Diagnostic[]>();

  constructor(session: Session, compiler: Compiler, place: ProbePlace, probe?: Variant["probe"]) {
    this.session = session;
    this.compiler = compiler;
    this.place = place;
    this.probe = probe;
    this.imports = place.imports;
  }

  async worker(): Promise<Worker> {
    return (await this.session.probeWorkers.poolFor(this.compiler)).firstWorker;
  }

  get probeFile(): string {
    return probeFileIn(this.place.folder, "explain");
  }

  async program(worker: Worker, text: string, patch: FileTexts): Promise<ProbeProgram> {
    const { settings } = await this.session.projectFor(this.place, worker);
    return { ...settings, probeFile: this.probeFile, virtualFiles: { ...patch, [this.probeFile]: text } };
  }

  /** The subject at depth 1, with none of a probe's helpers. */
  async shallowProgram(worker: Worker, patch: FileTexts): Promise<ProbeProgram> {
    return this.program(worker, this.probe ? sampleText(await this.probe(1), 1, this.imports) : "export {};", patch);
  }

  async outline(patch: FileTexts, lines: Place[]): Promise<SyntaxOutline> {
    const own = await this.worker();
    // Older trees have other shapes than the rewrites know.
    const worker = isAtLeast(own.compiler.version, "4.8") ? own : this.session.probeWorkers.bundled;
    const program = await this.shallowProgram(worker, patch);
    const rootFiles = unique([
      ...program.rootFiles,
      ...lines.map(({ file }) => file).filter((file) => isScript(file) && isFile(file) && !isLibraryFile(file)),
    ]);
    return worker.ask(
      "outline",
      this.probe ? program : { ...program, rootFiles },
      lines.map(({ file, line }) => ({ file, line })),
    );
  }

  /** What is wrong with `files` under a patch that was not before, in words. `text` replaces the subject's probe. */
  async faultIn(patch: FileTexts, files: string[], text?: string): Promise<string | undefined> {
    const key = files.join();
    if (!this.#before.has(key)) this.#before.set(key, text ? [] : await this.#diagnose({}, files));
    const after = await this.#diagnose(patch, files, text);
    const [added] = compareErrors(this.#before.get(key) ?? [], after, { edits: editsIn(patch) }).newErrors;
    if (!added) return undefined;
    const source = patch[added.file ?? ""];
    const where = `${displayPath(added.file ?? "")}${source ? `:${lineAt(source, added.start)}` : ""}`;
    return `it does not compile, with TS${added.code} in ${where}: ${added.message.replace(/\.$/, "")}`;
  }

  /** Under the user's options, with the rules of style, and declaration files too. */
  async #diagnose(patch: FileTexts, files: string[], text?: string): Promise<Diagnostic[]> {
    const worker = await this.worker();
    const program = await (text ? this.program(worker, text, patch) : this.shallowProgram(worker, patch));
    const style = await this.session.projects.styleOf((await this.session.projectFor(this.place, worker)).file, worker);
    const compilerOptions = {
      ...program.compilerOptions,
      ...style,
      ...(files.some(isDeclarationFile) && { skipLibCheck: false }),
    };
    return worker.ask("diagnose", { ...program, compilerOptions }, files);
  }

  async reader(patch: FileTexts, imports: Import[] = this.imports): Promise<ResultReader> {
    const on = await samplingWorker(this.session, this.place, await this.worker());
    return new ResultReader(on, { probeFile: this.probeFile, imports, virtualFiles: patch });
  }

  /** Equal for equal results. `undefined` where the result cannot be read in full. */
  async digestOf(probe: Probe, depth: number, patch: FileTexts): Promise<string | undefined> {
    const result = await unlessNoAnswer((await this.reader(patch)).read(probe, depth));
    return result?.digest ?? undefined;
  }
}
