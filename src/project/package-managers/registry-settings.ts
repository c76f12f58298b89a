// The settings that say which registry has a package, and how to log in to it.

import { rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { parseDocument } from "yaml";
import { readTextIfAny } from "../../support/files.js";
import { linesOf } from "../../support/text.js";

const REGISTRY_LINE = /^\s*"?(?:(?:@[^:\s]+:)?registry\b|\/\/|_auth|always-auth)/;
const REGISTRY_KEY = /^(?:npm(?:Registry|Registries|Scopes|Auth|AlwaysAuth)|registry$|registries$)/;

/** In these files the last line for a setting wins. */
function withRegistryLines(text: string, current: string): string {
  const lines = linesOf(current).filter((line) => REGISTRY_LINE.test(line));
  return [text, ...lines, ""].join("\n");
}

function withRegistryKeys(text: string, current: string): string {
  const document = parseDocument(text);
  const currentDocument = parseDocument(current);
  // The package manager will say what is wrong with it.
  if (document.errors.length > 0 || currentDocument.errors.length > 0) return text;
  for (const [key, value] of Object.entries(currentDocument.toJS() ?? {})) {
    if (REGISTRY_KEY.test(key)) document.set(key, value);
  }
  return document.toString();
}

/** Gives an older copy of a project today's registries and logins, which are often not committed. */
export function carryRegistrySettings(from: string, to: string): void {
  for (const name of [".npmrc", ".yarnrc", ".yarnrc.yml", "pnpm-workspace.yaml"]) {
    const current = readTextIfAny(path.join(from, name));
    const text = readTextIfAny(path.join(to, name));
    if (current === undefined || current === text) continue;
    // Its mere presence changes how pnpm installs.
    if (name === "pnpm-workspace.yaml" && text === undefined) continue;
    const merge = /\.ya?ml$/.test(name) ? withRegistryKeys : withRegistryLines;
    // The file may be a link that leads out of the copy.
    rmSync(path.join(to, name), { force: true });
    writeFileSync(path.join(to, name), merge(text ?? "", current), { mode: 0o600 });
  }
}
