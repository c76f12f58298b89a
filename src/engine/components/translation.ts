// Stands between the product and a compiler: requests go out about generated files, and answers come back about components.

import path from "node:path";
import type { CheckSteps, ProjectRequests } from "../../check/project-protocol.js";
import type { Answer, Ask, Requests } from "../../check/protocol.js";
import type { Translation } from "../../check/tsconfig.js";
import { limitIn } from "../../model/limits.js";
import type { Place, PlacedDiagnostic, ProgramInput, Span } from "../../model/program.js";
import { placeOf, positionIn } from "../../model/program.js";
import { isRecord, uniqueBy } from "../../support/collections.js";
import { isJavaScript, isScript } from "../../support/paths.js";
import { lineAt } from "../../support/text.js";
import { firstTokenStart } from "../../support/tokens.js";
import { NoAnswerError } from "../workers/process.js";
import type { Component } from "./component.js";
import type { Converter } from "./framework.js";
import { ownNodes } from "./trees.js";
import type { RememberedSpan } from "./way-back.js";
import { WayBack } from "./way-back.js";

/** It has an entry for every request about a project, so a new request does not compile until it is translated. */
type Handlers = {
  [Name in keyof ProjectRequests]: (
    send: (...args: Parameters<ProjectRequests[Name]>) => Promise<Answer<Name>>,
    ...args: Parameters<ProjectRequests[Name]>
  ) => Promise<Answer<Name>>;
};
type AnyHandler = (send: (...args: unknown[]) => Promise<unknown>, ...args: unknown[]) => Promise<unknown>;

/** The components of one project. */
export interface Converted {
  converters: Converter[];
  /** Why each file that is left unchecked is. */
  faults: Map<string, string>;
  /** `undefined` for a file that the compiler is given as it stands. */
  convert(file: string, source: string): Component | undefined;
  /** All of them, with some texts in the place of those on disk. */
  componentsWith(texts: Record<string, string>): Component[];
}

const bridgeTo = (file: string): string => file.replace(/\.\w+$/, ".d$&.ts");

/** Under Node's rules an import gets no extension added, and `./Page.vue` finds only `Page.d.vue.ts`. */
function bridgesTo(components: Component[]): Record<string, string> {
  const bridges = components
    .filter(({ file }) => !isScript(file))
    .map(({ file }) => {
      const from = JSON.stringify(`./${path.basename(file)}.js`);
      return [bridgeTo(file), `export * from ${from};\nexport { default } from ${from};\n`];
    });
  return Object.fromEntries(bridges);
}

const SYNTAX_ERROR = 1128;

export class ComponentTranslation implements Translation {
  readonly #set: Converted;
  /** By the user's name for each. */
  readonly #components: Map<string, Component>;
  readonly #program: ProgramInput;
  readonly #back: WayBack;
  readonly #bridges: Record<string, string>;
  /** For each bridge, the component that it leads to. */
  readonly #bridged: Map<string, string>;
  /** Those that an edit has broken. */
  readonly #broken: Component[];

  constructor(set: Converted, program: ProgramInput) {
    const components = set.componentsWith(program.virtualFiles);
    this.#set = set;
    this.#components = new Map(components.map((component) => [component.file, component]));
    this.#back = new WayBack(components, set.converters);
    this.#broken = components.filter(({ file, fault }) => fault && !set.faults.has(file));

    const helpers = Object.assign({}, ...set.converters.map((converter) => converter.helpers));
    const options = Object.assign({}, program.compilerOptions, ...set.converters.map((converter) => converter.options));
    const isNode = /^node(?:1[6-9]|2|next)/i.test(String(options.moduleResolution ?? options.module));
    this.#bridges = isNode ? bridgesTo(components) : {};
    this.#bridged = new Map(components.map(({ file }) => [bridgeTo(file), file]));
    const scripts = Object.entries(program.virtualFiles).filter(([file]) => !this.#components.has(file));
    const generated = components.map(({ generatedFile, text }) => [generatedFile, text]);
    // As any other JavaScript, a component in it is in the program only if the options allow that.
    const roots = program.rootFiles
      .map(this.#file)
      .filter((file) => !isJavaScript(file) || (options.allowJs ?? options.checkJs));
    this.#program = {
      ...program,
      compilerOptions: isNode ? { ...options, allowArbitraryExtensions: true } : options,
      rootFiles: [...roots, ...Object.keys(helpers)],
      virtualFiles: { ...helpers, ...this.#bridges, ...Object.fromEntries([...scripts, ...generated]) },
    };
  }

  around(ask: Ask): Ask {
    const handlers: Handlers = {
      ...this.#checkSteps(),
      ...this.#aboutFiles(),
      ...this.#aboutLines(),
      ...this.#aboutFolders(),
    };
    return (name, ...args) => this.#translate(handlers[name as keyof Handlers] as AnyHandler, ask, name, args) as never;
  }

  async #translate(handler: AnyHandler, ask: Ask, name: keyof Requests, args: unknown[]): Promise<unknown> {
    // A request that is about a program has that as its first argument.
    const withGenerated = (given: unknown[]): unknown[] =>
      isRecord(given[0]) ? [this.#program, ...given.slice(1)] : given;
    try {
      return await handler((...given) => ask(name, ...(withGenerated(given) as never)), ...args);
    } catch (error) {
      const component = error instanceof NoAnswerError && this.#back.componentAt(error.whereabouts?.file);
      if (!component) throw error;
      const from = error.whereabouts?.offset ?? 0;
      const line = lineAt(component.text, from + firstTokenStart(component.text.slice(from)));
      throw new NoAnswerError(error, {
        file: component.file,
        offset: component.sourceOffset(line) ?? component.sourceOffsetBefore(line),
      });
    }
  }

  readonly #file = (file: string): string => this.#components.get(file)?.generatedFile ?? file;

  #span(file: string, span: RememberedSpan): Span {
    return span.generated ?? this.#components.get(file)?.generatedSpan(span) ?? span;
  }

  #lines({ file, line }: Place): number[] {
    return this.#components.get(file)?.generatedLines(line) ?? [line];
  }

  #place(place: Place): Place {
    return { file: this.#file(place.file), line: this.#lines(place)[0] ?? 1 };
  }

  /** The user's names for some of a program's files, without those that were added for the converter. */
  #ownFiles(files: string[]): string[] {
    return files.filter((file) => !this.#back.isHelper(file) && !(file in this.#bridges)).map(this.#back.file);
  }

  #checkSteps(): Pick<Handlers, keyof CheckSteps> {
    const back = this.#back;
    return {
      refusals: (send, program) => send(program),
      beginCheck: async (send, program, { files, only, ...plan }) => {
        const span = only && this.#span(files?.[0] as string, only);
        const begun = await send(program, { ...plan, files: files?.map(this.#file), only: span });
        const broken = this.#broken.map(({ file, source, fault = "" }) => ({
          ...positionIn(source, 0),
          file,
          start: 0,
          code: SYNTAX_ERROR,
          message: fault,
          nested: [],
        }));
        return {
          ...begun,
          files: this.#ownFiles(begun.files).filter((file) => !this.#set.faults.has(file)),
          syntaxErrors: [...broken, ...back.errors(begun.syntaxErrors).shown],
        };
      },
      checkFile: async (send, file, step) => {
        const checked = await send(this.#file(file), step);
        const { shown, lost } = back.errors(checked.diagnostics);
        const behindComments = Object.values(back.errors(checked.hiddenErrors, true)).flat();
        const isNews = (error: PlacedDiagnostic): boolean =>
          !shown.some((other) => limitIn(other) && placeOf(other) === placeOf(error));
        return {
          ...checked,
          diagnostics: shown,
          hiddenErrors: this.#components.has(file)
            ? uniqueBy<PlacedDiagnostic>([...lost, ...behindComments].filter(limitIn).filter(isNews), placeOf)
            : checked.hiddenErrors,
          readings: checked.readings.flatMap(back.reading),
          costs: checked.costs
            .flatMap(back.place)
            .filter((cost) => !back.isHelper(cost.file))
            .map((cost) => ({ ...cost, stack: back.frames(cost.stack) })),
          fileCosts: checked.fileCosts.map((cost) => ({
            ...cost,
            file: back.isHelper(cost.file) ? file : back.file(cost.file),
          })),
        };
      },
      readAlone: async (send, file, span) =>
        (await send(this.#file(file), this.#span(file, span))).flatMap(back.reading),
      endCheck: async (send) => {
        const { diagnostics, sharers } = await send();
        return { diagnostics: back.errors(diagnostics).shown, sharers: sharers.flatMap(back.place) };
      },
    };
  }

  #aboutFiles(): Pick<
    Handlers,
    "fileNames" | "ambientFiles" | "fileGraph" | "importsIn" | "augmentations" | "syntaxOf"
  > {
    const back = this.#back;
    return {
      fileNames: async (send, program) => this.#ownFiles(await send(program)),
      ambientFiles: async (send, program) => this.#ownFiles(await send(program)),
      fileGraph: async (send, program) => {
        const { imports, ambient } = await send(program);
        const entries = Object.entries(imports)
          .filter(([file]) => !back.isHelper(file))
          .map(([file, targets]) => [back.file(file), targets.map(back.file)]);
        return { imports: Object.fromEntries(entries), ambient: this.#ownFiles(ambient) };
      },
      importsIn: async (send, program, files) => {
        const imports = back.spans(await send(program, files.map(this.#file)));
        return imports.map((each) => ({ ...each, target: back.file(this.#bridged.get(each.target) ?? each.target) }));
      },
      augmentations: async (send, program) =>
        back.spans(await send(program)).filter(({ file }) => !back.isHelper(file)),
      syntaxOf: async (send, program, file) => {
        const root = await send(program, this.#file(file));
        const component = this.#components.get(file);
        if (!component) return root;
        const children = root.children.flatMap((child) => ownNodes(component, child));
        return { ...root, start: 0, end: component.source.length, children };
      },
    };
  }

  #aboutLines(): Pick<Handlers, "ownCode" | "readGauges" | "askTypes" | "looseness" | "outline"> {
    const back = this.#back;
    return {
      ownCode: async (send, program, file, [line = 1]) => {
        const code = await send(program, this.#file(file), this.#lines({ file, line }));
        return code && back.ownCode(code, { file, line });
      },

      readGauges: async (send, program, files, focus) => {
        const alone = focus?.alone && this.#span(focus.file, focus.alone);
        return back.gauging(
          await send(program, files.map(this.#file), focus && { ...focus, ...this.#place(focus), alone }),
        );
      },
      askTypes: async (send, program, questions) => {
        const asked = questions.map((question) => ({
          ...question,
          ...this.#span(question.file, question),
          file: this.#file(question.file),
        }));
        return (await send(program, asked)).map((ways) => ways.filter(({ text }) => !back.hasGeneratedName(text)));
      },
      looseness: (send, program, file, span) => send(program, this.#file(file), this.#span(file, span)),

      // A rewrite is a module of its own, which can import nothing that a component declares.
      outline: async (send, program, lines) => {
        const outline = await send(
          program,
          lines?.filter(({ file }) => !this.#components.has(file)),
        );
        return Object.keys(outline.files).some((file) => back.componentAt(file))
          ? { declarations: [], files: {} }
          : outline;
      },
    };
  }

  /** A folder for plain `tsc` holds the generated files. */
  #aboutFolders(): Pick<Handlers, "extractFiles" | "countFiles" | "bundle"> {
    return {
      extractFiles: async (send, program, files, withAllTypes) => {
        const extracted = await send(program, files.map(this.#file), withAllTypes);
        const places = Object.entries(extracted.places).map(([file, place]) => [this.#back.file(file), place]);
        return { ...extracted, places: Object.fromEntries(places) };
      },
      countFiles: (send, program, files) => send(program, files.map(this.#file)),
      bundle: (send, program, place) => send(program, this.#place(place)),
    };
  }
}
