import path from "node:path";
import type { Compiler } from "../../model/compiler.js";
import type { StoreContext } from "../../project/cache/releases.js";
import { uniqueBy } from "../../support/collections.js";
import { CompilerError } from "../../support/errors.js";
import { findPackage } from "../../support/manifests.js";
import { isFile, statOf } from "../../support/paths.js";
import { defaultCompiler } from "./default-compiler.js";
import { compilerAt, OWN_FOLDER } from "./installed.js";
import type { CompilerStore } from "./store.js";

/** The package that a spec names, if it is an alias or a folder and not something for the registry. */
function packageNamed(spec: string, cwd: string): string | undefined {
  if (/^(?:@[\w.-]+\/)?[a-z][\w.-]*$/i.test(spec)) {
    const installed = findPackage(spec, cwd) ?? findPackage(spec, OWN_FOLDER);
    // `next` is a tag even in a project that has the framework of that name.
    const isTag = /^(?:latest|next|beta|rc|dev|insiders|nightly)$/.test(spec);
    if (installed && !isTag) return installed;
  }
  const folder = path.resolve(cwd, spec);
  const isPath = /^\.|[\\/]/.test(spec) && !spec.includes("://");
  if (!isPath) return spec !== "" && isFile(path.join(folder, "lib", "tsc.js")) ? folder : undefined;
  if (!statOf(folder)?.isDirectory()) throw new CompilerError(`--ts ${spec}: no such package or folder.`);
  return folder;
}

/** Turns `--ts` values into compilers on disk. */
export class CompilerResolver {
  readonly #context: StoreContext;
  #store: Promise<CompilerStore> | undefined;
  readonly #noticed = new Set<string>();

  constructor(context: StoreContext) {
    this.#context = context;
  }

  store(): Promise<CompilerStore> {
    this.#store ??= import("./store.js").then(({ CompilerStore }) => new CompilerStore(this.#context));
    return this.#store;
  }

  /** With no specs, the compiler that builds the project in the folder `from`. */
  async resolve(specs: string[], from?: string): Promise<Compiler[]> {
    if (specs.length === 0) {
      const notify = (message: string): void => {
        if (!this.#noticed.has(message)) this.#context.onNotice(message);
        this.#noticed.add(message);
      };
      return [defaultCompiler(this.#context.cwd, notify, from)];
    }
    const compilers: Compiler[] = [];
    for (const spec of specs) {
      const folder = packageNamed(spec, this.#context.cwd);
      compilers.push(...(folder ? [{ ...compilerAt(folder), spec }] : await (await this.store()).resolve(spec)));
    }
    return tellApart(uniqueBy(compilers, ({ folder }) => folder));
  }

  async resolveOne(specs: string[], option: string, from?: string): Promise<Compiler> {
    const compilers = await this.resolve(specs, from);
    if (compilers.length === 1) return compilers[0] as Compiler;
    throw new CompilerError(
      `${option} must name one compiler here, not ${compilers.map((c) => c.version).join(", ")}.`,
    );
  }
}

/** Two builds of one version, such as a patched copy beside the original, each get a column. */
function tellApart(compilers: Compiler[]): Compiler[] {
  return compilers.map((compiler, index) => {
    const earlier = compilers.slice(0, index).filter(({ version }) => version === compiler.version).length;
    return earlier === 0 ? compiler : { ...compiler, version: `${compiler.version}+${earlier + 1}` };
  });
}
