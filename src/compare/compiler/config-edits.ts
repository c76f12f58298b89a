// Turns changes to a project's options into edits of its tsconfig files. An option is edited where it is set, or
// else overridden in the project's own file.

import path from "node:path";
import type { FileTexts } from "../../check/state.js";
import type { OptionEdit } from "../../model/upgrade.js";
import { getField } from "../../project/manifest-edits.js";
import type { CompilerOptions } from "../../project/translate-options.js";
import { withConfigField } from "../../project/tsconfig-text.js";
import { isRecord } from "../../support/collections.js";
import { readText } from "../../support/files.js";
import { isRelativeSpecifier, portablePath, toPosix } from "../../support/paths.js";
import type { ConfigChain } from "./config-chain.js";

const CONFIG_DIR = "${configDir}";
/** A state has absolute paths for these, and a tsconfig has them from its own folder. */
const PATH_OPTIONS = ["rootDir", "tsBuildInfoFile"];

const valueIn = (file: string, option: string): unknown => getField({}, file, ["compilerOptions", option]);

const filesThatSet = ({ files }: ConfigChain, option: string): string[] =>
  files.filter((file) => valueIn(file, option) !== undefined);

function relativeTo(file: string, target: string): string {
  const relative = portablePath(target, path.dirname(file)) || ".";
  return isRelativeSpecifier(relative) ? relative : `./${relative}`;
}

/** A value that is taken away would let the next one in the chain show, so that goes too. */
function removals(chain: ConfigChain, option: string): OptionEdit[] {
  const setters = filesThatSet(chain, option);
  const firstReadOnly = setters.findIndex((file) => chain.readOnly.includes(file));
  if (firstReadOnly < 0) return setters.map((file) => ({ file, option }));
  const file = firstReadOnly > 0 ? setters[0] : chain.files[0];
  return [{ file: file as string, option, value: null }];
}

/** A file that other projects extend too may only get what holds for them all. */
function fileForPaths(chain: ConfigChain): string {
  const own = chain.files[0] as string;
  const [withBaseUrl = own] = filesThatSet(chain, "baseUrl");
  const [withPaths = withBaseUrl] = filesThatSet(chain, "paths");
  const knowsBaseUrl = chain.files.indexOf(withPaths) <= chain.files.indexOf(withBaseUrl);
  const isPerProject = String(valueIn(withBaseUrl, "baseUrl")).includes(CONFIG_DIR);
  return knowsBaseUrl && !isPerProject && !chain.readOnly.includes(withPaths) ? withPaths : own;
}

/** What a target of `paths` leads to once there is no `baseUrl`. `undefined` where it is refused. */
function meaningOf(target: string, file: string, chain: ConfigChain): string | undefined {
  if (target.startsWith(CONFIG_DIR))
    return toPosix(path.join(path.dirname(chain.files[0] as string), target.slice(CONFIG_DIR.length)));
  const isAccepted = isRelativeSpecifier(target) || path.isAbsolute(target);
  return isAccepted ? toPosix(path.resolve(path.dirname(file), target)) : undefined;
}

function pathEdits(chain: ConfigChain, wanted: Record<string, string[]>): OptionEdit[] {
  const file = fileForPaths(chain);
  const [setter = file] = filesThatSet(chain, "paths");
  const written = valueIn(setter, "paths");
  const writtenFor = (alias: string): string[] => [(isRecord(written) && written[alias]) || []].flat().map(String);
  const staysRight = (alias: string, target: string, index: number): boolean =>
    meaningOf(writtenFor(alias)[index] ?? "", setter, chain) === target;

  const entries = Object.entries(wanted);
  if (entries.every(([alias, targets]) => targets.every((target, index) => staysRight(alias, target, index))))
    return [];
  const spell = (alias: string, target: string, index: number): string =>
    file === setter && staysRight(alias, target, index)
      ? (writtenFor(alias)[index] as string)
      : relativeTo(file, target);
  const value = entries.map(([alias, targets]) => [alias, targets.map((target, index) => spell(alias, target, index))]);
  return [{ file, option: "paths", value: Object.fromEntries(value) }];
}

export function editsFor(chain: ConfigChain, changes: CompilerOptions): OptionEdit[] {
  const own = chain.files[0] as string;
  return Object.entries(changes).flatMap(([option, value]) => {
    if (value === undefined) return removals(chain, option);
    if (option === "paths") return pathEdits(chain, value as Record<string, string[]>);
    if (PATH_OPTIONS.includes(option)) return { file: own, option, value: relativeTo(own, String(value)) };
    const [setter = own] = filesThatSet(chain, option);
    return { file: chain.readOnly.includes(setter) ? own : setter, option, value };
  });
}

/** The new text of each file. */
export function textsWith(edits: OptionEdit[]): FileTexts {
  const texts: FileTexts = {};
  for (const { file, option, value } of edits)
    texts[file] = withConfigField(texts[file] ?? readText(file), ["compilerOptions", option], value);
  return texts;
}
