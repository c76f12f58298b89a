// Vue's single-file components, through the `@vue/language-core` that `vue-tsc` uses.

import { createRequire } from "node:module";
import { UserError } from "../../support/errors.js";
import { toPosix } from "../../support/paths.js";
import { isAtLeast } from "../../support/versions.js";
import type { Conversion, ConverterContext, LoadConverter, Mapping } from "./framework.js";
import { packageFrom, sourceOffsetIn, versionIn } from "./framework.js";

const CONVERTER = "@vue/language-core";
/** Before this, `createVueLanguagePlugin` took other arguments. */
const OLDEST = "2.1";

interface VolarMapping {
  sourceOffsets: number[];
  generatedOffsets: number[];
  lengths: number[];
  generatedLengths?: number[];
  data: { verification?: boolean | { shouldReport?(source: string, code: string): boolean } };
}

interface VirtualCode {
  snapshot: { getText(start: number, end: number): string; getLength(): number };
  mappings: VolarMapping[];
  vueSfc?: { errors?: { message: string }[] };
}

interface LanguagePlugin {
  /** `undefined` for a file that is no component. */
  getLanguageId(file: string): string | undefined;
  createVirtualCode(file: string, language: string, snapshot: unknown, context: object): VirtualCode | undefined;
  typescript: { getServiceScript(root: VirtualCode): { code: VirtualCode; extension: string } | undefined };
}

interface LanguageCore {
  createParsedCommandLine(
    ts: unknown,
    host: unknown,
    tsconfig: string,
    skipsGlobalTypes?: boolean,
  ): { options: object; vueOptions: object };
  createVueLanguagePlugin(
    ts: unknown,
    options: object,
    vueOptions: object,
    asFileName: (id: string) => string,
  ): LanguagePlugin;
  /** In 3.0 and 3.1, where the generated code refers to a file that has to be written. */
  writeGlobalTypes?(vueOptions: object, write: (file: string, text: string) => void): void;
}

async function converterFolder({ folder, releases }: ConverterContext): Promise<string> {
  const installed = packageFrom(CONVERTER, packageFrom("vue-tsc", folder) ?? folder);
  if (installed) return installed;
  const store = await releases();
  const { versions, offline } = await store.of(CONVERTER);
  const newest = versions.at(-1);
  if (!newest) throw new UserError(`vue-tsc is not installed, and ${CONVERTER} cannot be fetched: ${offline}`);
  return store.folderOf(CONVERTER, newest);
}

function conversionOf({ snapshot, mappings }: VirtualCode, extension: string): Conversion {
  const pieces = mappings
    .filter(({ data }) => data.verification)
    .flatMap(({ sourceOffsets, generatedOffsets, lengths, generatedLengths = lengths, data: { verification } }) =>
      sourceOffsets.map((start, at) => ({
        source: { start, end: start + (lengths[at] ?? 0) },
        generated: { start: generatedOffsets[at] ?? 0, end: (generatedOffsets[at] ?? 0) + (generatedLengths[at] ?? 0) },
        shouldReport: typeof verification === "object" ? verification.shouldReport : undefined,
      })),
    );
  return {
    text: snapshot.getText(0, snapshot.getLength()),
    extension,
    pieces,
    // As in vue-tsc, both ends of an error have to lead back.
    reportedAt({ start, end }, code) {
      const holding = (offset: number): Mapping[] =>
        pieces
          .filter(({ generated }) => generated.start <= offset && offset <= generated.end)
          .filter(({ shouldReport }) => shouldReport?.("ts", `${code}`) ?? true);
      const ends = holding(end).map((piece) => sourceOffsetIn(piece, end));
      return holding(start)
        .map((piece) => sourceOffsetIn(piece, start))
        .find((offset) => ends.some((other) => other >= offset));
    },
  };
}

export const load: LoadConverter = async (context) => {
  const { ts, tsconfig } = context;
  // Without its types, all that a template does would be `any`.
  if (!packageFrom("vue", context.folder)) throw new UserError("vue is not installed");
  const folder = await converterFolder(context);
  if (!isAtLeast(versionIn(folder), OLDEST))
    throw new UserError(`vue-tsc ${versionIn(folder)} is older than ${OLDEST}`);
  const core: LanguageCore = createRequire(import.meta.url)(folder);
  // Version 2 would write its global types into node_modules, and without them puts them in each file.
  const { options, vueOptions } = core.createParsedCommandLine(ts, { ...ts.sys, writeFile: undefined }, tsconfig, true);
  const helpers: Record<string, string> = {};
  core.writeGlobalTypes?.(vueOptions, (file, text) => {
    helpers[toPosix(file)] = text;
  });
  const plugin = core.createVueLanguagePlugin(ts, options, vueOptions, (id) => id);
  return {
    helpers,
    isHelper: (file) => file.startsWith(`${folder}/`) || file in helpers,
    generatedName: /__VLS_\w*/,
    takes: (file) => plugin.getLanguageId(file) !== undefined,
    convert(file, text) {
      const language = plugin.getLanguageId(file) ?? "vue";
      const root = plugin.createVirtualCode(file, language, ts.ScriptSnapshot.fromString(text), {});
      const script = root && plugin.typescript.getServiceScript(root);
      const [error] = root?.vueSfc?.errors ?? [];
      if (!script || error) throw new Error(error?.message ?? "it gives no script");
      return conversionOf(script.code, script.extension);
    },
  };
};
