import rcompare from "semver/functions/rcompare.js";
import satisfies from "semver/functions/satisfies.js";
import validVersion from "semver/functions/valid.js";
import validRange from "semver/ranges/valid.js";
import { uniqueBy } from "../../support/collections.js";
import { OLDEST_COMPILER } from "../../support/defaults.js";
import { CompilerError } from "../../support/errors.js";
import { isAtLeast } from "../../support/versions.js";

/** A `--ts` value that the registry can answer. */
export type Spec =
  { kind: "exact"; version: string } | { kind: "partial" | "range"; range: string } | { kind: "tag"; tag: string };

export function parseSpec(text: string): Spec {
  const version = validVersion(text.replace(/^=/, ""));
  if (version) {
    if (isAtLeast(version, OLDEST_COMPILER)) return { kind: "exact", version };
    throw new CompilerError(`TypeScript ${version} is older than ${OLDEST_COMPILER}, the oldest that is supported.`);
  }
  if (/^v?\d+(?:\.\d+)?$/.test(text) && validRange(text)) return { kind: "partial", range: text };
  if (text.trim() !== "" && !text.startsWith("-") && validRange(text)) return { kind: "range", range: text };
  if (/^[a-z][\w.-]*$/i.test(text)) return { kind: "tag", tag: text };
  throw new CompilerError(
    `"${text}" is not a compiler. Give a version, a range, a tag, an installed alias or a package folder.`,
  );
}

/** Oldest first: for a range, the newest patch of each minor; for a partial version, the newest of all. */
export function selectVersions(spec: Extract<Spec, { range: string }>, versions: string[]): string[] {
  const matching = versions
    .filter((version) => satisfies(version, spec.range) && isAtLeast(version, OLDEST_COMPILER))
    .sort(rcompare);
  if (spec.kind === "partial") return matching.slice(0, 1);
  return uniqueBy(matching, (version) => version.split(".", 2).join(".")).reverse();
}
