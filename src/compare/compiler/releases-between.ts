// The releases that lie between the two compilers of an upgrade. One is fetched only when a search comes to it.

import { cachedCompilers } from "../../engine/compilers/cached.js";
import { installedCompilers } from "../../engine/compilers/installed.js";
import type { Session } from "../../engine/session.js";
import type { Compiler } from "../../model/compiler.js";
import { range } from "../../support/collections.js";
import { unlessCompilerError } from "../../support/errors.js";
import { isAtLeast } from "../../support/versions.js";

/** "6.0" for 6.0.3. */
export const releaseOf = (version: string): string => version.split(".", 2).join(".");

/**
 * Oldest first, without the two ends. The registry is not asked, since offline it would leave gaps that nobody sees:
 * each major version counts from .0 to .9, except that 6.0 is the only 6.
 */
export function releasesBetween(from: string, to: string): string[] {
  const majors = range(Number.parseInt(from, 10), Number.parseInt(to, 10));
  const all = majors.flatMap((major) => range(0, major === 6 ? 0 : 9).map((minor) => `${major}.${minor}`));
  return all.filter((release) => !isAtLeast(from, release) && !isAtLeast(release, releaseOf(to)));
}

/** `undefined` where it cannot be had. */
export async function compilerOfRelease({ cwd, compilers }: Session, release: string): Promise<Compiler | undefined> {
  const local = [...installedCompilers(cwd), ...cachedCompilers()].find(
    ({ version }) => releaseOf(version) === release && !version.includes("-"),
  );
  return local ?? compilers.resolveOne([release], "A release in between").catch(unlessCompilerError);
}
