// The errors by which a compiler says that it did not find something. All that comes from there is then `any`.

import type { Diagnostic } from "../model/program.js";

/** A module, a module under another way of resolving, a package of types, a project's output, and a file. */
const NOT_FOUND = [2307, 2792, 2688, 6305, 5083, 6053];

/** The name or the path that was not found, if the error is about one. */
export function unresolvedNameIn({ code, message }: Diagnostic): string | undefined {
  return NOT_FOUND.includes(code) ? /'([^']+)'/.exec(message)?.[1] : undefined;
}
