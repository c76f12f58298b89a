// The native compiler cannot be hooked, so a copy of 6.0 stands in for it. This is all that the copy does differently.

import type { Compiler } from "../../model/compiler.js";
import { sizeOn } from "../../model/limits.js";
import { CompilerError } from "../../support/errors.js";
import { isAtLeast } from "../../support/versions.js";
import { cachedCompilers } from "../compilers/cached.js";
import { installedCompilers } from "../compilers/installed.js";
import type { CompilerResolver } from "../compilers/resolve.js";
import { HOOKS, type SourcePatch } from "./source-patch.js";

/** The last classic compiler, which has the native one's limits on nesting and tail calls. */
const STAND_IN = "6.0";
/** The checker's `Ternary.Maybe`. */
const MAYBE = 3;

/** The compiler whose copy gives the gauges. Rejects with a `CompilerError` where there is none to be had. */
export async function gaugingCompiler(compiler: Compiler, resolver: CompilerResolver, cwd: string): Promise<Compiler> {
  if (!compiler.executable) return { ...compiler, gauged: true };
  const local = [...installedCompilers(cwd), ...cachedCompilers()].find(({ version }) => /^6\.0\.\d+$/.test(version));
  try {
    const standIn = local ?? (await resolver.resolveOne([STAND_IN], "the gauges"));
    return { ...standIn, gauged: true, standsInFor: compiler.version };
  } catch (error) {
    if (!(error instanceof CompilerError)) throw error;
    throw new CompilerError(
      `TypeScript ${compiler.version} cannot be gauged, and ${STAND_IN}, which stands in for it, cannot be had. ${error.message}`,
    );
  }
}

/** Makes the text of 6.0 behave as a native version does. */
export function patchToStandIn(patch: SourcePatch, version: string): void {
  // The members of a union are sorted by their content, and not by when they were first met.
  patch.replace(/(?<=var stableTypeOrdering = )[^;]+/, () => `${HOOKS}.sortsUnions`);
  if (!isAtLeast(version, "7.1")) return;

  // A comparison past the limit assumes success, and reports nothing.
  patch.replace(
    /(?<=targetDepth === 100\) \{)\s*overflow = true;/,
    () =>
      `${HOOKS}.assume(sourceStack, targetStack, sourceDepth, targetDepth, errorNode || currentNode); return ${MAYBE};`,
  );

  const length = "newTexts.reduce((sum, piece) => sum + piece.length, text.length)";
  patch.replace(
    /if \(newTypes\.length === 0\) \{/,
    (found) =>
      `const templateLength = ${length};
      if (${patch.size("templateLength", "templateLength", `${sizeOn("templateLength", version)}`, ">")}) {
        error2(currentNode, Diagnostics.Type_instantiation_is_excessively_deep_and_possibly_infinite);
        return errorType;
      }
      ${found}`,
    patch.startOf("getTemplateLiteralType"),
  );
}
