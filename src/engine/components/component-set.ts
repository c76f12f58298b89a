// The components of one project, each converted once.

import { createRequire } from "node:module";
import path from "node:path";
import type { Translation, Translator, Tsconfig } from "../../check/tsconfig.js";
import type { ProgramInput } from "../../model/program.js";
import { groupBy, unique } from "../../support/collections.js";
import { messageOf, UserError } from "../../support/errors.js";
import { readTextIfAny } from "../../support/files.js";
import { isFile, isScript } from "../../support/paths.js";
import { linesOf } from "../../support/text.js";
import { isAtLeast } from "../../support/versions.js";
import { bundledCompiler, compilersAmong } from "../compilers/installed.js";
import { gaugingCompiler } from "../gauges/stand-in.js";
import type { Session } from "../session.js";
import { Component } from "./component.js";
import { checkerOf, vueExtensionsOf } from "./find.js";
import type { Conversion, Converter, ConverterContext, LoadConverter } from "./framework.js";
import { packageFrom } from "./framework.js";
import type { Converted } from "./translation.js";
import { ComponentTranslation } from "./translation.js";

/** A further framework is one file, and one row here. */
const FRAMEWORKS: Record<string, () => Promise<{ load: LoadConverter }>> = {
  ".vue": () => import("./vue.js"),
  ".svelte": () => import("./svelte.js"),
};

/** vue-tsc and svelte-check both ask for this in their peer ranges. */
const OLDEST_COMPILER = "5.0";

/** The project's own compiler, unless it is native or too old for the converters. */
async function classicCompiler(session: Session, folder: string): Promise<ConverterContext["ts"]> {
  const installed = packageFrom("typescript", folder);
  const own = compilersAmong(installed ? [installed] : []).find(({ version }) => isAtLeast(version, OLDEST_COMPILER));
  const classic = await gaugingCompiler(own ?? bundledCompiler(), session.compilers, session.cwd);
  return createRequire(import.meta.url)(path.join(classic.folder, "lib", "typescript.js"));
}

export class ComponentSet implements Converted, Translator {
  readonly converters: Converter[] = [];
  readonly faults = new Map<string, string>();
  readonly #converterOf = new Map<string, Converter>();
  readonly #onDisk = new Map<string, Component>();
  /** Each experiment asks several times about one text. */
  readonly #lastEdited = new Map<string, Component | undefined>();
  #ts!: ConverterContext["ts"];

  /** `files` are components, whether the tsconfig includes them or they are only imported. */
  static async open(session: Session, config: Tsconfig, files: string[]): Promise<ComponentSet> {
    const set = new ComponentSet();
    const vueExtensions = vueExtensionsOf(config);
    const usualExtensionOf = (file: string): string =>
      vueExtensions.some((extension) => file.endsWith(extension)) ? ".vue" : path.extname(file);
    for (const [extension, alike] of groupBy(files, usualExtensionOf)) {
      try {
        await set.#load(session, config, extension, alike);
      } catch (error) {
        if (session.isAborted) throw error;
        const reason =
          error instanceof UserError
            ? error.message
            : `the converter cannot be loaded: ${linesOf(messageOf(error))[0]}`;
        for (const file of alike) set.faults.set(file, reason.replace(/\.$/, ""));
      }
    }
    return set;
  }

  async #load(session: Session, config: Tsconfig, extension: string, files: string[]): Promise<void> {
    const framework = FRAMEWORKS[extension];
    if (!framework) throw new UserError(`only ${checkerOf(files[0] as string)} can check ${extension} files`);
    const folder = path.dirname(files[0] as string);
    this.#ts ??= await classicCompiler(session, folder);
    const converter = await (await framework()).load({
      tsconfig: config.file,
      folder,
      ts: this.#ts,
      releases: () => session.releases(),
      warn: (message) => session.warnings.add(message),
    });
    this.converters.push(converter);
    const components = files.filter((file) => converter.takes?.(file) ?? true);
    for (const file of files.filter((each) => checkerOf(each) && !components.includes(each)))
      this.faults.set(file, `the tsconfig does not give ${path.extname(file)} files to ${checkerOf(file)}`);
    const amended = config.files.filter((file) => converter.amends?.(file));
    for (const file of [...components, ...amended]) this.#add(file, converter);
  }

  #add(file: string, converter: Converter): void {
    this.#converterOf.set(file, converter);
    const component = this.convert(file, readTextIfAny(file) ?? "");
    if (!component) return;
    const isNameTaken = component.generatedFile !== file && isFile(component.generatedFile);
    if (isNameTaken) {
      this.faults.set(file, `${path.basename(component.generatedFile)} has the name that it is checked under`);
      return;
    }
    this.#onDisk.set(file, component);
    if (component.fault) this.faults.set(file, `it does not parse: ${component.fault}`);
  }

  /** One syntax error in the generated code would keep the compiler from checking any file. */
  #requireSyntax(file: string, { text, extension }: Conversion): void {
    const ts = this.#ts;
    const parsed = ts.createSourceFile(file + extension, text, ts.ScriptTarget.Latest) as {
      parseDiagnostics?: { messageText: string }[];
    };
    const [error] = parsed.parseDiagnostics ?? [];
    if (error) throw new Error(ts.flattenDiagnosticMessageText(error.messageText, " "));
  }

  convert(file: string, source: string): Component | undefined {
    const known = [this.#onDisk.get(file), this.#lastEdited.get(file)].find((each) => each?.source === source);
    if (known) return known;
    let component: Component | undefined;
    try {
      const conversion = this.#converterOf.get(file)?.convert(file, source);
      if (conversion) this.#requireSyntax(file, conversion);
      component = conversion && new Component(file, source, conversion);
    } catch (error) {
      const fault = (linesOf(messageOf(error))[0] ?? "").replace(/\.$/, "");
      component = isScript(file) ? undefined : new Component(file, source, { fault });
    }
    this.#lastEdited.set(file, component);
    return component;
  }

  has(file: string): boolean {
    return this.#onDisk.has(file);
  }

  componentsWith(texts: Record<string, string>): Component[] {
    return [...this.#onDisk].flatMap(([file, component]) =>
      file in texts ? (this.convert(file, texts[file] as string) ?? []) : component,
    );
  }

  /** In the order of the framework's checker, which decides where an error is reported that is reported only once. */
  inOrder(tsconfig: string, files: string[]): string[] {
    if (this.#onDisk.size === 0) return files;
    const ts = this.#ts;
    const components = [...this.#onDisk.keys()].filter((file) => !isScript(file));
    const extensions = unique(components.map((file) => path.extname(file))).map((extension) => ({
      extension: extension.slice(1),
      isMixedContent: true,
      scriptKind: ts.ScriptKind.Deferred,
    }));
    const json = ts.readJsonConfigFile(tsconfig, ts.sys.readFile);
    const { fileNames } = ts.parseJsonSourceFileConfigFileContent(
      json,
      ts.sys,
      path.dirname(tsconfig),
      undefined,
      tsconfig,
      undefined,
      extensions,
    );
    const wanted = new Set(files);
    return unique([...fileNames.filter((file) => wanted.has(file)), ...files]);
  }

  translationOf(program: ProgramInput): Translation {
    return new ComponentTranslation(this, program);
  }
}
