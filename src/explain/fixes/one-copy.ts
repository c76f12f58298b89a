// Has the package manager install one version of a package in place of two.

import path from "node:path";
import { isRecord } from "../../support/collections.js";
import { readText } from "../../support/files.js";
import { ancestors, findUp, isFile, toPosix } from "../../support/paths.js";
import { listOfWords } from "../../support/text.js";
import type { Proposal, Situation } from "./fix.js";

const MANAGERS = [
  { lockfile: "pnpm-lock.yaml", field: ["pnpm", "overrides"], install: "pnpm install" },
  { lockfile: "yarn.lock", field: ["resolutions"], install: "yarn install" },
  { lockfile: "bun.lock", field: ["overrides"], install: "bun install" },
  // npm leaves a nested copy that its lockfile has, until it is asked to dedupe.
  { lockfile: "package-lock.json", field: ["overrides"], install: "npm install && npm dedupe" },
];

function setIn(object: Record<string, unknown>, [key = "", ...rest]: string[], value: string): void {
  object[key] = rest.length > 0 ? (object[key] ?? {}) : value;
  if (rest.length > 0) setIn(object[key] as Record<string, unknown>, rest, value);
}

/** Keeps the file's indentation and line ends. */
function changed(text: string, change: (manifest: Record<string, unknown>) => void): string {
  const manifest = JSON.parse(text);
  change(manifest);
  const written = JSON.stringify(manifest, null, /^[ \t]+/m.exec(text)?.[0]) + /\s*$/.exec(text)?.[0];
  return text.includes("\r\n") ? written.replace(/\r?\n/g, "\r\n") : written;
}

export function* oneCopy({ line, twoCopies }: Situation): Iterable<Proposal> {
  const folder = path.dirname(line.place.file);
  const own = findUp(folder, "package.json");
  if (!twoCopies || !own) return;
  const {
    kept: { name, version },
    edits,
    outOfRange,
  } = twoCopies;
  const found = [...ancestors(folder)].flatMap((root) =>
    MANAGERS.filter(({ lockfile }) => isFile(path.join(root, lockfile))).map((manager) => ({ ...manager, root })),
  );
  const { root, field, install } = found[0] ?? {
    ...(MANAGERS.at(-1) as (typeof MANAGERS)[number]),
    root: path.dirname(own),
  };
  const top = [path.join(root, "package.json")].find(isFile) ?? own;
  const patch = { [toPosix(own)]: readText(own), [toPosix(top)]: readText(top) };
  patch[toPosix(own)] = changed(patch[toPosix(own)] as string, ({ dependencies, devDependencies }) => {
    for (const group of [dependencies, devDependencies]) if (isRecord(group) && name in group) group[name] = version;
  });
  patch[toPosix(top)] = changed(patch[toPosix(top)] as string, (manifest) =>
    setIn(manifest, [...field, name], version),
  );
  const outside =
    outOfRange.length > 0
      ? [`That version is outside the range of ${listOfWords(outOfRange)}, so run your tests.`]
      : [];
  yield {
    title: `one copy of ${name}, ${version}, through "${field.join(".")}"`,
    edits,
    patch,
    notes: [`Then run \`${install}\`.`, ...outside],
  };
}
