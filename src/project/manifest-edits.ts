// Changes a project's package.json and workspace file, and keeps their layout. A tsconfig is for `tsconfig-text.ts`.

import { applyEdits, modify, parse } from "jsonc-parser";
import { parseDocument } from "yaml";
import { isRecord } from "../support/collections.js";
import { readTextIfAny } from "../support/files.js";

/** New texts, by path. */
export type Texts = Record<string, string>;

const isYaml = (file: string): boolean => /\.ya?ml$/.test(file);

/** The value of a field of a JSON or YAML file, after the changes so far. */
export function getField(texts: Texts, file: string, field: string[]): unknown {
  const text = texts[file] ?? readTextIfAny(file) ?? "";
  let value: unknown = isYaml(file) ? parseDocument(text).toJS() : parse(text);
  for (const key of field) value = isRecord(value) && Object.hasOwn(value, key) ? value[key] : undefined;
  return value;
}

/** Sets a field of a JSON or YAML file. `undefined` removes it. */
export function setField(texts: Texts, file: string, field: string[], value: unknown): void {
  const text = texts[file] ?? readTextIfAny(file) ?? "";
  const changed = withField(text, file, field, value);
  if (changed !== text) texts[file] = changed;
}

function withField(text: string, file: string, field: string[], value: unknown): string {
  const eol = text.includes("\r\n") ? "\r\n" : "\n";
  if (isYaml(file)) {
    const document = parseDocument(text);
    document.setIn(field, value);
    return document.toString({ lineWidth: 0 }).replace(/\r?\n/g, eol);
  }
  const indent = /^[ \t]+/m.exec(text)?.[0];
  const formattingOptions = indent ? { eol, insertSpaces: indent[0] === " ", tabSize: indent.length } : undefined;
  return applyEdits(text, modify(text, field, value, { formattingOptions }));
}
