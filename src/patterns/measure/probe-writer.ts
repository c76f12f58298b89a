import type { ReadingPlan } from "../../check/protocol.js";
import { plugAndPlayAdvice } from "../../engine/compilers/plug-and-play.js";
import type { Project } from "../../engine/projects/projects.js";
import type { Worker } from "../../engine/workers/worker.js";
import type { Import, ProbeProgram } from "../../model/program.js";
import { UserError } from "../../support/errors.js";
import { namesUsedIn } from "../expressions.js";
import { probeFileIn } from "../probe-file.js";
import { type Omissions, type ProbeSource, probeSource } from "../probe-source.js";
import { idOf, type Probe, type Variant } from "../variant.js";

/** Writes a variant's probes, and the programs that hold them. */
export class ProbeWriter {
  readonly #variant: Variant;
  readonly project: Project;
  probeFile: string;
  /** For an expression, the names that were found in its modules. */
  imports: Import[];
  /** All that an expression's modules export. */
  importable: string[] = [];
  reading: ReadingPlan | undefined;

  constructor(variant: Variant, project: Project) {
    this.#variant = variant;
    this.project = project;
    this.imports = variant.imports;
    // Expressions over one module share a name, and with it a program whose imports are resolved already.
    const name = variant.importFrom?.length === 1 ? variant.importFrom.join() : idOf(variant);
    this.probeFile = probeFileIn(variant.folder, name);
  }

  source(probe: Probe, depth: number, omit?: Omissions): ProbeSource {
    return probeSource(probe, { depth, imports: this.imports, reading: probe.read ? this.reading : undefined, omit });
  }

  program({ text, virtualFiles }: Omit<ProbeSource, "regions">): ProbeProgram {
    const { probeFile } = this;
    return { ...this.project.settings, probeFile, virtualFiles: { ...virtualFiles, [probeFile]: text } };
  }

  becomeEsModule(): void {
    this.probeFile = this.probeFile.replace(/ts$/, "mts");
  }

  /** Imports each name in an expression from the module that exports it. Returns warnings. */
  async findImports(worker: Worker): Promise<string[]> {
    const modules = this.#variant.importFrom ?? [];
    if (modules.length === 0) return [];
    const text = modules.map((module, index) => `import * as m${index} from ${JSON.stringify(module)};`).join("\n");
    const exported = await worker.ask("exports", this.program({ text }));
    const absent = modules.find((_, index) => !exported[index]);
    if (absent) {
      const advice = plugAndPlayAdvice(this.#variant.folder);
      throw new UserError(`--from: cannot find the module "${absent}" or its types.${advice}`);
    }
    const { setup, type, equals } = await this.#variant.probe(1);
    const warnings: string[] = [];
    this.importable = exported.flatMap((names) => names ?? []);
    this.imports = namesUsedIn([setup, type, equals].join("\n")).flatMap((name) => {
      const [from, ...others] = modules.filter((_, index) => exported[index]?.includes(name));
      if (others.length > 0) warnings.push(`More than one --from exports ${name}; that of "${from}" is used.`);
      return from ? [{ from, name, as: name }] : [];
    });
    return warnings;
  }
}
