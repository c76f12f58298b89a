// What a pattern file that a scan saved has to say to a later scan.

import path from "node:path";
import type { Session } from "../../engine/session.js";
import type { Import } from "../../model/program.js";
import { unique } from "../../support/collections.js";
import { UserError } from "../../support/errors.js";
import { readText } from "../../support/files.js";
import { isRelativeSpecifier, withImportExtension } from "../../support/paths.js";
import { lineAt } from "../../support/text.js";
import { discoverPatterns } from "../discover.js";
import { loadPatterns } from "../load.js";
import { scannedNamesIn } from "../save.js";
import { patternsOf } from "../session-patterns.js";
import type { Variant } from "../variant.js";
import { type GenericExport, programWith } from "./library.js";

export interface SavedScan {
  /** Whether the file has an export, or once had it. */
  knows(exported: GenericExport): boolean;
  /** What it measures that is no longer exported. */
  gone: string[];
}

/** A variant, and the name of what it measures, with any namespaces. */
interface Saved {
  variant: Variant;
  subject: Import;
  name: string;
}

/** The compiler finds no such module, export or member. */
const NOT_FOUND = [2305, 2307, 2339, 2459, 2460, 2614, 2694, 2724];

async function savedOf(variant: Variant): Promise<Saved[]> {
  const [subject] = variant.imports;
  if (!subject) return [];
  const { type = "" } = await variant.probe(1);
  const members = /^\s*Subject((?:\.[\w$]+)*)/.exec(type)?.[1] ?? "";
  return [{ variant, subject, name: subject.name + members }];
}

async function goneAmong(session: Session, saved: Saved[]): Promise<Saved[]> {
  const [first] = saved;
  if (!first) return [];
  const lines = saved.map(({ subject, name }, index) => {
    const from = isRelativeSpecifier(subject.from) ? withImportExtension(subject.from) : subject.from;
    const members = name.slice(subject.name.length);
    const member = members && ` import Member${index} = Subject${index}${members};`;
    return `import { ${subject.name} as Subject${index} } from ${JSON.stringify(from)};${member}\n`;
  });
  const worker = session.probeWorkers.bundled;
  const { settings } = await session.projectFor(first.variant, worker);
  const text = lines.join("");
  const program = programWith(settings, first.variant.folder, "saved", text);
  const { diagnostics } = await worker.ask("check", program, []);
  const missing = diagnostics.filter(({ file, code }) => file === program.probeFile && NOT_FOUND.includes(code));
  const missingLines = new Set(missing.map(({ start }) => lineAt(text, start)));
  return saved.filter((_, index) => missingLines.has(index + 1));
}

export async function readSavedScan(session: Session, file: string): Promise<SavedScan> {
  const sources = await discoverPatterns([file], false, session.cwd);
  const { variants, problems } = await loadPatterns(sources, patternsOf(session).runner);
  if (problems[0]) throw new UserError(problems[0].message);
  const saved = (await Promise.all(variants.map(savedOf))).flat();
  const known = new Set([...scannedNamesIn(readText(path.resolve(file))), ...saved.map(({ name }) => name)]);
  const gone = await goneAmong(session, saved);
  return { knows: ({ id }) => known.has(id), gone: unique(gone.map(({ name }) => name)) };
}
