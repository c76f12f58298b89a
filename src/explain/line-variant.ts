import path from "node:path";
import type { Compiler } from "../compilers/installed.js";
import type { Place } from "../model/program.js";
import { nameOfLine } from "../model/program.js";
import type { Variant } from "../patterns/variant.js";
import { projectOfLine } from "../project/project-job.js";
import type { Session } from "../project/session.js";
import { importSpecifier } from "../support/paths.js";

/** A variant that only imports the line's file, in the line's project. */
export async function lineVariant(session: Session, place: Place, compiler: Compiler): Promise<Variant> {
  const { file: tsconfig } = await projectOfLine(session, place, (await session.poolFor(compiler)).firstWorker);
  const folder = path.dirname(place.file);
  const setup = `import ${JSON.stringify(importSpecifier(folder, place.file))};`;
  const identity = { pattern: "line", name: nameOfLine(place), order: 0, builtin: false };
  return { ...identity, folder, tsconfig, imports: [], alsoImported: [place.file], probe: async () => ({ setup }) };
}
