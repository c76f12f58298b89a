// Stands between the product and a compiler: requests go out about generated files, and answers come back about components.

import path from "node:path";
import { limitIn } from "../../model/limits.js";
import type { Place, PlacedDiagnostic, ProbeProgram, Span, Translation } from "../../model/program.js";
import { isProgram, placeOf } from "../../model/program.js";
import { uniqueBy } from "../../support/collections.js";
import { isJavaScript, isScript } from "../../support/paths.js";
import { lineAt } from "../../support/text.js";
import { firstTokenStart } from "../../support/tokens.js";
import { NoAnswerError } from "../workers/process.js";
import type { Answer, Requests } from "../workers/protocol.js";
import type { Component } from "./component.js";
import type { Converter } from "./framework.js";
import type { RememberedSpan } from "./way-back.js";
import { WayBack } from "./way-back.js";

type Send = (...args: unknown[]) => Promise<unknown>;

type Handlers = {
  [Name in keyof Requests]?: (
    send: (...args: Parameters<Requests[Name]>) => Promise<Answer<Name>>,
    ...args: Parameters<Requests[Name]>
  ) => Promise<Answer<Name>>;
};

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

/** Under Node's rules an import gets no extension added, and `./Page.vue` finds only `Page.d.vue.ts`. */
function bridgesTo(components: Component[]): Record<string, string> {
  const bridges = components
    .filter(({ file }) => !isScript(file))
    .map(({ file }) => {
      const from = JSON.stringify(`./${path.basename(file)}.js`);
      return [file.replace(/\.\w+$/, ".d$&.ts"), `export * from ${from};\nexport { default } from ${from};\n`];
    });
  return Object.fromEntries(bridges);
}

const SYNTAX_ERROR = 1128;

export class ComponentTranslation implements Translation {
  readonly #set: Converted;
  /** By the user's name for each. */
  readonly #components: Map<string, Component>;
  readonly #program: ProbeProgram;
  readonly #back: WayBack;
  readonly #bridges: Record<string, string>;
  /** Those that an edit has broken. */
  readonly #broken: Component[];

  constructor(set: Converted, { components: _, ...program }: ProbeProgram) {
    const components = set.componentsWith(program.virtualFiles);
    this.#set = set;
    this.#components = new Map(components.map((component) => [component.file, component]));
    this.#back = new WayBack(components, set.converters);
    this.#broken = components.filter(({ file, fault }) => fault && !set.faults.has(file));

    const helpers = Object.assign({}, ...set.converters.map((converter) => converter.helpers));
    const options = Object.assign({}, program.compilerOptions, ...set.converters.map((converter) => converter.options));
    const isNode = /^node(?:1[6-9]|2|next)/i.test(String(options.moduleResolution ?? options.module));
    this.#bridges = isNode ? bridgesTo(components) : {};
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

  async ask(name: string, args: unknown[], send: (args: unknown[]) => Promise<unknown>): Promise<unknown> {
    const sent: Send = (...given) =>
      send(given.map((each) => (each === args[0] && isProgram(each) ? this.#program : each)));
    const handler = this.#handlers()[name as keyof Requests] as
      | ((send: Send, ...args: unknown[]) => Promise<unknown>)
      | undefined;
    try {
      return await (handler ? handler(sent, ...args) : sent(...args));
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

  #handlers(): Handlers {
    return { ...this.#forProjects(), ...this.#forLines(), ...this.#forFolders() };
  }

  #forProjects(): Handlers {
    const back = this.#back;
    return {
      beginProject: async (send, program, floor) => {
        const begun = await send(program, floor);
        const files = begun.files.filter((file) => !back.isHelper(file) && !(file in this.#bridges)).map(back.file);
        return {
          ...begun,
          files: files.filter((file) => !this.#set.faults.has(file)),
          syntaxErrors: back.errors(begun.syntaxErrors).shown,
        };
      },
      checkFile: async (send, file, step) => {
        const checked = await send(this.#file(file), step);
        const { shown, lost } = back.errors(checked.diagnostics);
        const behindComments = Object.values(back.errors(checked.suppressed, true)).flat();
        const isNews = (error: PlacedDiagnostic): boolean =>
          !shown.some((other) => limitIn(other) && placeOf(other) === placeOf(error));
        return {
          ...checked,
          diagnostics: shown,
          suppressed: this.#components.has(file)
            ? uniqueBy<PlacedDiagnostic>([...lost, ...behindComments].filter(limitIn).filter(isNews), placeOf)
            : checked.suppressed,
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
      sharers: async (send) => (await send()).flatMap(back.place),
      fileGraph: async (send) => {
        const { imports, ambient } = await send();
        const named = Object.entries(imports).map(([file, targets]) => [back.file(file), targets.map(back.file)]);
        return { imports: Object.fromEntries(named), ambient: ambient.map(back.file) };
      },
      fileNames: async (send, program) => (await send(program)).map(back.file),
    };
  }

  #forLines(): Handlers {
    const back = this.#back;
    return {
      ownCode: async (send, program, file, [line = 1]) => {
        const code = await send(program, this.#file(file), this.#lines({ file, line }));
        return code && back.ownCode(code, { file, line });
      },
      examine: async (send, program, files, only) => {
        const [broken] = this.#broken;
        if (broken) {
          const error = { ...broken.placeAt(0), start: 0, code: SYNTAX_ERROR, message: broken.fault ?? "", nested: [] };
          return { diagnostics: [error], syntaxError: error, instantiations: null, milliseconds: 0 };
        }
        const answer = await send(program, files.map(this.#file), only && this.#span(files[0] as string, only));
        const diagnostics = Object.values(back.errors(answer.diagnostics)).flat();
        return { ...answer, diagnostics, syntaxError: answer.syntaxError && (diagnostics[0] ?? answer.syntaxError) };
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
      importsIn: async (send, program, files) =>
        back
          .spans(await send(program, files.map(this.#file)))
          .map((each) => ({ ...each, target: back.file(each.target) })),
      augmentations: async (send, program) =>
        back.spans(await send(program)).filter(({ file }) => !back.isHelper(file)),
      filesBringingIn: async (send, program, file) => (await send(program, file)).map(back.file),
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
  #forFolders(): Handlers {
    return {
      extractFiles: async (send, program, files, withAllTypes) => {
        const extracted = await send(program, files.map(this.#file), withAllTypes);
        const places = Object.entries(extracted.places).map(([file, place]) => [this.#back.file(file), place]);
        return { ...extracted, places: Object.fromEntries(places) };
      },
      countChanges: (send, program, files, changes) => {
        const converted = changes.map((change) =>
          Object.entries(change).map(([file, text]) => [this.#file(file), this.#set.convert(file, text)?.text ?? text]),
        );
        return send(program, files.map(this.#file), converted.map(Object.fromEntries));
      },
      bundle: (send, program, place) => send(program, this.#place(place)),
    };
  }
}
