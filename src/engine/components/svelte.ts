// Svelte's components, and the files of SvelteKit's routes, through the `svelte2tsx` that `svelte-check` bundles.

import { createRequire, SourceMap, type SourceMapPayload } from "node:module";
import path from "node:path";
import { valid } from "semver";
import type { Span } from "../../model/program.js";
import { cachedReleases } from "../../project/cache/entries.js";
import type { Releases } from "../../project/cache/releases.js";
import { rangesIn } from "../../project/packages.js";
import { contains } from "../../source/tree.js";
import { UserError } from "../../support/errors.js";
import { readText } from "../../support/files.js";
import { isFile, isScript } from "../../support/paths.js";
import { compareVersions, isAtLeast } from "../../support/versions.js";
import type { Conversion, ConverterContext, LoadConverter, Mapping } from "./framework.js";
import { packageFrom, sourceOffsetIn, versionIn } from "./framework.js";
import { requireWithPeers } from "./peers.js";
import { directiveOpening, isTypeScript, scriptsAmong, type TopNode } from "./svelte-scripts.js";

const CONVERTER = "svelte2tsx";
const IGNORED = /\/\*Ωignore_startΩ\*\/.*?\/\*Ωignore_endΩ\*\//gs;
/** svelte-check itself asks for this in its peer range. */
const OLDEST = "4.0";
const KIT_FILES = {
  paramsPath: "src/params",
  serverHooksPath: "src/hooks.server",
  clientHooksPath: "src/hooks.client",
  universalHooksPath: "src/hooks",
};
/** The two packages of one release are published within this of each other. */
const SAME_RELEASE_MS = 60 * 60 * 1000;

interface SvelteCompiler {
  parse: unknown;
  VERSION: string;
}

interface Svelte2tsx {
  svelte2tsx(text: string, options: object): { code: string; map: SourceMapPayload; htmlAst: { children: TopNode[] } };
  internalHelpers: {
    isKitFile(file: string, settings: object): boolean;
    upsertKitFile(
      ts: unknown,
      file: string,
      settings: object,
      source: () => unknown,
    ): { text: string; addedCode: { originalPos: number; inserted: string }[] } | undefined;
  };
}

/** The newest release that is no later than the one that svelte-check was built with. */
async function nearestRelease(
  store: Releases,
  checker: string | undefined,
  wanted: string | null,
): Promise<string | undefined> {
  const { versions, times } = await store.of(CONVERTER);
  if (wanted) return versions.findLast((version) => compareVersions(version, wanted) <= 0) ?? versions[0];
  if (!checker) return versions.at(-1);
  // An older svelte-check does not say which it has, so the dates have to.
  const checkerTime = Date.parse(String((await store.of("svelte-check")).times[versionIn(checker)]));
  const isLater = (version: string): boolean => Date.parse(String(times[version])) > checkerTime + SAME_RELEASE_MS;
  return versions.findLast((version) => !isLater(version)) ?? versions[0];
}

/** svelte-check has no copy that can be loaded by itself, so this is the nearest release of the package. */
async function converterFolder({ folder, releases, warn }: ConverterContext): Promise<string> {
  const checker = packageFrom("svelte-check", folder);
  const installed = packageFrom(CONVERTER, folder);
  const installedVersion = installed && versionIn(installed);
  const wanted = valid(checker && new Map(rangesIn(checker, "devDependencies")).get(CONVERTER));
  if (installed && (!checker || installedVersion === wanted)) return installed;
  const store = await releases();
  if (wanted && cachedReleases(CONVERTER).includes(wanted)) return store.folderOf(CONVERTER, wanted);

  const nearest = await nearestRelease(store, checker, wanted);
  const found = nearest && nearest !== installedVersion ? await store.folderOf(CONVERTER, nearest) : installed;
  if (!found) {
    const { offline } = await store.of(CONVERTER);
    throw new UserError(`${CONVERTER} is not installed, and cannot be fetched: ${offline}`);
  }
  if (wanted && versionIn(found) !== wanted)
    warn(
      `Components were converted by ${CONVERTER} ${versionIn(found)}, since ${wanted}, which svelte-check has, is not to be had.`,
    );
  return found;
}

/** The characters that were copied, joined into runs. */
function piecesOf(source: string, code: string, map: SourceMap): Mapping[] {
  const lineStarts = [0, ...[...source.matchAll(/\n/g)].map(({ index }) => index + 1)];
  const pieces: Mapping[] = [];
  let offset = 0;
  for (const [line, text] of code.split(/(?<=\n)/).entries()) {
    for (let column = 0; column < text.length; column += 1, offset += 1) {
      const entry = map.findEntry(line, column);
      if (!("originalLine" in entry) || entry.generatedLine !== line) continue;
      const from = (lineStarts[entry.originalLine] ?? 0) + entry.originalColumn + column - entry.generatedColumn;
      const last = pieces.at(-1);
      const continues = last?.generated.end === offset && last.source.end === from;
      const isCopied = source[from] === text[column];
      const startsEntry = entry.generatedColumn === column;
      if (!isCopied || !(continues || startsEntry)) continue;
      if (continues) {
        last.source.end += 1;
        last.generated.end += 1;
      } else pieces.push({ source: { start: from, end: from + 1 }, generated: { start: offset, end: offset + 1 } });
    }
  }
  return pieces;
}

function conversionOf(text: string, extension: string, all: Mapping[]): Conversion {
  const ignored = [...text.matchAll(IGNORED)].map(({ index, 0: found }) => ({
    start: index,
    end: index + found.length,
  }));
  const isIgnored = (span: Span): boolean => ignored.some((region) => contains(region, span));
  const pieces = all.filter(({ generated }) => !isIgnored(generated));
  return {
    text,
    extension,
    pieces,
    // As in svelte-check, an error in code that was added goes to what stands nearest on its line.
    reportedAt(span) {
      const { start } = span;
      const lineStart = text.lastIndexOf("\n", start) + 1;
      const before = pieces.findLast(({ generated }) => generated.start <= start && generated.end > lineStart);
      const piece = before ?? pieces.find(({ generated }) => contains(span, generated));
      return piece && !isIgnored(span) ? sourceOffsetIn(piece, Math.max(start, piece.generated.start)) : undefined;
    },
  };
}

/** SvelteKit gives the exports of a route their types. */
function amended(
  { internalHelpers }: Svelte2tsx,
  ts: ConverterContext["ts"],
  file: string,
  source: string,
): Conversion | undefined {
  const result = internalHelpers.upsertKitFile(ts, file, KIT_FILES, () =>
    ts.createSourceFile(file, source, ts.ScriptTarget.Latest, true),
  );
  if (!result?.addedCode.length) return undefined;
  const pieces: Mapping[] = [];
  let [start, added] = [0, 0];
  for (const { originalPos: end, inserted } of [...result.addedCode, { originalPos: source.length, inserted: "" }]) {
    pieces.push({ source: { start, end }, generated: { start: start + added, end: end + added } });
    start = end;
    added += inserted.length;
  }
  return conversionOf(result.text, "", pieces);
}

function converted(converter: Svelte2tsx, compiler: SvelteCompiler, file: string, source: string): Conversion {
  const convertAs = (isTsFile: boolean): ReturnType<Svelte2tsx["svelte2tsx"]> =>
    converter.svelte2tsx(source, {
      filename: file,
      isTsFile,
      mode: "ts",
      emitJsDoc: true,
      parse: compiler.parse,
      version: compiler.VERSION,
    });
  // The converter has to be told the language, and only its result shows the scripts that decide that.
  const typed = convertAs(true);
  const scripts = scriptsAmong(typed.htmlAst.children);
  const isTsFile = scripts.some(isTypeScript);
  const { code, map } = isTsFile ? typed : convertAs(false);

  // A directive counts only at the top of a file. A recent converter puts it there, and before that svelte-check did.
  const { start = 0, end = 0 } = scripts[0]?.content ?? {};
  const directive = code.startsWith("// @ts-") ? undefined : directiveOpening(source.slice(start, end));
  const lead = directive ? `${directive}\n` : "";
  const pieces = piecesOf(source, code, new SourceMap(map)).map((piece) => ({
    ...piece,
    generated: { start: piece.generated.start + lead.length, end: piece.generated.end + lead.length },
  }));
  return conversionOf(lead + code, isTsFile ? ".ts" : ".js", pieces);
}

/** The declarations that svelte-check adds to a project, by path. `shimSource` is the folder that has its own. */
function helpersFor(svelte: string, shimSource: string): Record<string, string> {
  const helpers: Record<string, string> = {};
  const shims = ["svelte-shims-v4.d.ts", "svelte-native-jsx.d.ts"];
  const html = `${svelte}/svelte-html.d.ts`;
  // Svelte has had its own types for HTML since 4.2.
  if (!isFile(html)) shims.push("svelte-jsx-v4.d.ts");
  // They import svelte, so they have to seem to lie beside it.
  for (const name of shims)
    helpers[`${path.posix.dirname(svelte)}/.svelte2tsx/${name}`] = readText(`${shimSource}/${name}`);
  if (isFile(html)) helpers[html] = readText(html);
  return helpers;
}

export const load: LoadConverter = async (context) => {
  const { ts } = context;
  const svelte = packageFrom("svelte", context.folder);
  if (!svelte) throw new UserError("svelte is not installed");
  if (!isAtLeast(versionIn(svelte), OLDEST)) throw new UserError(`svelte ${versionIn(svelte)} is older than ${OLDEST}`);
  const compiler: SvelteCompiler = createRequire(`${svelte}/`)("svelte/compiler");
  const folder = await converterFolder(context);
  const converter = requireWithPeers(folder, { typescript: ts, "svelte/compiler": compiler }) as Svelte2tsx;

  const checker = packageFrom("svelte-check", context.folder);
  const helpers = helpersFor(svelte, checker ? `${checker}/dist/src` : folder);
  const hasKit = packageFrom("@sveltejs/kit", context.folder) !== undefined;
  return {
    helpers,
    isHelper: (file) => file in helpers,
    generatedName: /\$\$\w*|__sveltets\w*|\w*__SvelteComponent_/,
    options: {
      allowJs: true,
      skipLibCheck: true,
      declaration: undefined,
      declarationMap: undefined,
      composite: undefined,
    },
    amends: (file) => hasKit && converter.internalHelpers.isKitFile(file, KIT_FILES),
    convert: (file, source) =>
      isScript(file) ? amended(converter, ts, file, source) : converted(converter, compiler, file, source),
  };
};
