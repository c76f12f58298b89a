// The compilers and the project that one explanation works with.

import type { Compiler } from "../../compilers/installed.js";
import type { Patch } from "../../experiments/line.js";
import { gaugingCompiler } from "../../gauges/stand-in.js";
import { samplingWorker } from "../../measure/probers.js";
import { Sampler } from "../../measure/sampler.js";
import type { Place, ProbeProgram } from "../../model/program.js";
import { probeFileIn } from "../../patterns/probe-file.js";
import { sampleText } from "../../patterns/probe-source.js";
import type { Import, Probe, Variant } from "../../patterns/variant.js";
import type { Session } from "../../project/session.js";
import { isAtLeast } from "../../support/versions.js";
import type { SyntaxOutline } from "../../syntax/tree.js";
import type { ResultSample } from "../../workers/protocol.js";
import { LIFTED_STACK_KB, type Worker } from "../../workers/worker.js";

export function withPatch(variant: Variant, patch: Patch): Variant {
  return { ...variant, probe: async (depth) => ({ ...(await variant.probe(depth)), virtualFiles: patch }) };
}

export class Workbench {
  readonly session: Session;
  readonly compiler: Compiler;
  /** The variant, or for a line one that imports its file. It decides the project. */
  readonly variant: Variant;
  /** The variant's own, or those that its expression was found to use. */
  imports: Import[];
  #gauged: Promise<Worker> | undefined;

  constructor(session: Session, compiler: Compiler, variant: Variant) {
    this.session = session;
    this.compiler = compiler;
    this.variant = variant;
    this.imports = variant.imports;
  }

  async worker(): Promise<Worker> {
    return (await this.session.poolFor(this.compiler)).firstWorker;
  }

  gaugedWorker(): Promise<Worker> {
    const { session } = this;
    this.#gauged ??= gaugingCompiler(this.compiler, session.compilers, session.cwd).then((copy) =>
      session.ownWorker(copy, LIFTED_STACK_KB),
    );
    return this.#gauged;
  }

  get probeFile(): string {
    return probeFileIn(this.variant.folder, "explain");
  }

  async program(worker: Worker, text: string, patch: Patch): Promise<ProbeProgram> {
    const { settings } = await this.session.projectFor(this.variant, worker);
    return { ...settings, probeFile: this.probeFile, virtualFiles: { ...patch, [this.probeFile]: text } };
  }

  /** The subject at depth 1, with none of a probe's helpers. */
  async shallowProgram(worker: Worker, patch: Patch): Promise<ProbeProgram> {
    return this.program(worker, sampleText(await this.variant.probe(1), 1, this.imports), patch);
  }

  async outline(patch: Patch, lines: Place[]): Promise<SyntaxOutline> {
    const own = await this.worker();
    // Older trees have other shapes than the rewrites know.
    const worker = isAtLeast(own.compiler.version, "4.8") ? own : this.session.bundledWorker;
    return worker.ask(
      "outline",
      await this.shallowProgram(worker, patch),
      lines.map(({ file, line }) => ({ file, line })),
    );
  }

  /** A result, read in full. */
  async sample(
    probe: Probe,
    depth: number,
    patch: Patch,
    imports: Import[] = this.imports,
    prints = false,
  ): Promise<ResultSample | undefined> {
    const variant = { ...this.variant, probe: async () => ({ ...probe, virtualFiles: patch }) };
    const on = await samplingWorker(this.session, this.variant, await this.worker());
    return new Sampler(variant, imports, this.probeFile).sample(on, depth, { isExact: true, prints });
  }
}
