import type { Option } from "commander";
import { discoverPatterns } from "../../patterns/discover.js";
import { loadPatterns } from "../../patterns/load.js";
import { PatternRunner } from "../../patterns/runner.js";
import { applyFilters } from "../../patterns/select.js";
import type { Variant } from "../../patterns/variant.js";
import { groupBy } from "../../support/collections.js";
import { displayPath } from "../../support/paths.js";
import { singleLine } from "../../support/text.js";
import type { Handler } from "../command.js";
import { ExitStatus } from "../exit-status.js";
import { type FilterFlags, filterOptions, formatOption } from "../shared-options.js";

interface Listed {
  name: string;
  description: string | null;
  /** `null` for the catalogue. */
  file: string | null;
  variants: { name: string; since: string | null; minDepth: number | null }[];
}

function listed(variants: Variant[]): Listed[] {
  return [...groupBy(variants, ({ pattern }) => pattern)].map(([name, members]) => {
    const [{ description = null, file, builtin }] = members as [Variant];
    return {
      name,
      description,
      file: file && !builtin ? displayPath(file) : null,
      variants: members.map(({ name, since = null, minDepth = null }) => ({ name, since, minDepth })),
    };
  });
}

function linesOf({ name, description, file, variants }: Listed): string[] {
  const heading = singleLine(name + (description ? `: ${description}` : "") + (file ? ` (${file})` : ""));
  const rows = variants.map((variant) => {
    const notes = [variant.since && `since ${variant.since}`, variant.minDepth && `minDepth ${variant.minDepth}`];
    return `  ${[singleLine(`${name}/${variant.name}`), ...notes].filter(Boolean).join("  ")}`;
  });
  return [heading, ...rows];
}

interface Flags extends FilterFlags {
  format?: "table" | "json";
}

export const options: Option[] = [...filterOptions(), formatOption(["table", "json"])];

export const handler: Handler<Flags> = async (paths, { builtin = false, filter = [], format }, terminal) => {
  const runner = new PatternRunner();
  terminal.signal.addEventListener("abort", () => void runner.close());
  const sources = await discoverPatterns(paths, builtin, process.cwd());
  const loaded = await loadPatterns(sources, runner).finally(() => runner.close());
  terminal.signal.throwIfAborted();
  const { variants, problems } = await applyFilters(loaded, filter);
  const patterns = listed(variants);
  const lines =
    format === "json" ? [JSON.stringify({ formatVersion: 1, patterns, problems }, null, 2)] : patterns.flatMap(linesOf);
  terminal.printAs(format, lines.map((line) => `${line}\n`).join(""));
  for (const { message } of problems) terminal.error(message);
  return problems.length > 0 ? ExitStatus.unusable : ExitStatus.ok;
};
