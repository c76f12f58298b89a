// Says how the files that a new compiler writes differ from today's. No error shows any of this.

import type { FileTexts } from "../../check/state.js";
import { uniqueBy } from "../../support/collections.js";
import { displayPath, isBuildInfo } from "../../support/paths.js";
import { formatNumber, linesOf, plural, someOf, truncate } from "../../support/text.js";

const MOST_EXAMPLES = 3;
const LONGEST_LINE_SHOWN = 80;

interface Example {
  file: string;
  line: number;
  was?: string;
  is?: string;
}

/** A source map follows from the file that it is for. */
const isCode = (file: string): boolean => !isBuildInfo(file) && !file.endsWith(".map");

/** The first line that only one of two texts has. Where lines were only put in another order, there is none. */
function firstChange(file: string, before: string, after: string): Example | undefined {
  const [was, is] = [before, after].map((text) => linesOf(text).map((line) => line.trim())) as [string[], string[]];
  const [wasSet, isSet] = [new Set(was), new Set(is)];
  const added = is.findIndex((line) => !wasSet.has(line));
  const removed = was.findIndex((line) => !isSet.has(line));
  if (added < 0 && removed < 0) return undefined;
  return { file, line: (added < 0 ? removed : added) + 1, was: was[removed], is: is[added] };
}

function describe({ file, line, was, is }: Example): string {
  const quoted = (text = ""): string => `\`${truncate(text, LONGEST_LINE_SHOWN)}\``;
  const place = `${displayPath(file)}:${line}`;
  if (was === undefined) return `${place} gains ${quoted(is)}`;
  return is === undefined ? `${place} loses ${quoted(was)}` : `${place} has ${quoted(is)} for ${quoted(was)}`;
}

export function outputChanges(
  tsconfig: string,
  before: FileTexts,
  after: FileTexts,
): { kept: string[]; sentences: string[] } {
  const names = Object.keys(before);
  const missing = names.filter((file) => after[file] === undefined);
  const kept = names.filter((file) => after[file] !== undefined && !isBuildInfo(file));
  const changes = kept.filter(isCode).flatMap((file) => firstChange(file, before[file] ?? "", after[file] ?? "") ?? []);

  const sentences: string[] = [];
  const name = displayPath(tsconfig);
  if (missing.length > 0)
    sentences.push(`${name} no longer writes ${plural(missing.length, "file")}: ${someOf(missing.map(displayPath))}.`);
  if (changes.length > 0) {
    const examples = uniqueBy(changes, ({ was, is }) => `${was}\n${is}`).slice(0, MOST_EXAMPLES);
    const total = kept.filter(isCode).length;
    const count =
      total === 1 ? "its output file" : `${formatNumber(changes.length)} of its ${plural(total, "output file")}`;
    sentences.push(
      `${name} writes other text in ${count}, so test what you build: ${examples.map(describe).join("; ")}.`,
    );
  }
  return { kept, sentences };
}
