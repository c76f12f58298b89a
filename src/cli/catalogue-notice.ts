import type { Session } from "../engine/session.js";
import { patternsOf } from "../patterns/session-patterns.js";
import { commandLine } from "./command-line.js";
import type { Terminal } from "./terminal.js";

/** Whether the built-in catalogue stands in for patterns that the project does not have. */
export function fallsBackToCatalogue(session: Session): boolean {
  const { builtin: wantsCatalogue, paths = [] } = session.options;
  const wasAskedFor = wantsCatalogue || paths.length > 0;
  return !wasAskedFor && patternsOf(session).files.every(({ builtin }) => builtin);
}

/** Without this, the catalogue's table could be taken for the project's own, and so could a baseline of it. */
export function noteCatalogue(terminal: Terminal): void {
  terminal.printAside(`This is the built-in catalogue of recursive types, not your code. To measure that:
  ${commandLine("audit")}                 the lines of an application
  ${commandLine("scan", "--save", "library")}   the types of a library, for check
`);
}
