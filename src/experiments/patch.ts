import { readFileSync, realpathSync } from "node:fs";
import path from "node:path";
import { diffWordsWithSpace, structuredPatch } from "diff";
import type { FileTexts } from "../check/state.js";
import { nameOfLine } from "../model/program.js";
import type { FileEdit } from "../source/edits.js";
import { UserError } from "../support/errors.js";
import { readTextIfAny } from "../support/files.js";
import { displayPath, findUp, isFile, portablePath } from "../support/paths.js";

/** A patch may add a file. */
const textBefore = (file: string): string => readTextIfAny(file) ?? "";

/** Git refuses a path that leads through a link, as it does under `preserveSymlinks` with pnpm. */
export const realPathOf = (file: string): string =>
  isFile(file) ? realpathSync(file) : path.join(realpathSync(path.dirname(file)), path.basename(file));

/** The edits that turn the files on disk into a patch's texts. */
export function editsIn(patch: FileTexts): FileEdit[] {
  return Object.entries(patch).flatMap(([file, after]) => {
    let at = 0;
    return diffWordsWithSpace(textBefore(file), after).flatMap(({ added, removed, value }) => {
      const start = at;
      at += added ? 0 : value.length;
      return added || removed ? { file, start, end: at, text: added ? value : "" } : [];
    });
  });
}

function hunksOf(before: string, after: string, context: number): string[] {
  return structuredPatch("", "", before, after, "", "", { context }).hunks.flatMap(
    ({ oldStart, oldLines, newStart, newLines, lines }) => [
      `@@ -${oldLines === 0 ? oldStart - 1 : oldStart},${oldLines} +${newStart},${newLines} @@`,
      ...lines,
    ],
  );
}

/** The changed lines alone, for reading. */
export function shortDiff(patch: FileTexts): string[] {
  return Object.entries(patch).flatMap(([file, text]) => [
    nameOfLine({
      file,
      line: structuredPatch("", "", textBefore(file), text, "", "", { context: 0 }).hunks[0]?.oldStart ?? 1,
    }),
    ...hunksOf(textBefore(file), text, 0)
      .filter((line, index) => !line.startsWith("\\") && !(index === 0 && line.startsWith("@@")))
      .map((line) => (line.startsWith("@@") ? "…" : line.replace(/\r$/, ""))),
  ]);
}

/** The folder to apply a patch in: the working one, unless a file lies outside it, which git would refuse. */
export function patchRoot(patch: FileTexts, cwd: string): string {
  const outside = Object.keys(patch)
    .map(realPathOf)
    .find((file) => portablePath(file, cwd).startsWith("../"));
  if (!outside) return cwd;
  return path.dirname(findUp(path.dirname(outside), "package.json") ?? outside);
}

/** As git quotes a name that has more than plain characters. */
function header(sign: string, name: string): string {
  return `${sign} ${/["\\\p{Cc}]/u.test(name) ? JSON.stringify(name) : name}${name.includes(" ") ? "\t" : ""}`;
}

export function unifiedDiff(patch: FileTexts, root: string): string {
  const lines = Object.entries(patch).flatMap(([file, text]) => {
    const isNew = !isFile(file);
    const bytes = isNew ? Buffer.alloc(0) : readFileSync(file);
    const before = bytes.toString("utf8");
    if (bytes.includes(0) || !Buffer.from(before).equals(bytes))
      throw new UserError(`${displayPath(file)}: it is not UTF-8, so git could not apply a patch to it.`);
    // A compiler drops the byte-order mark, and the file keeps it.
    const after = before.startsWith("\ufeff") ? `\ufeff${text}` : text;
    const name = portablePath(realPathOf(file), root);
    return [header("---", isNew ? "/dev/null" : `a/${name}`), header("+++", `b/${name}`), ...hunksOf(before, after, 3)];
  });
  return `${lines.join("\n")}\n`;
}
