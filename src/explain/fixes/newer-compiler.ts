// Tries the newer compilers that are installed or cached. None is fetched.

import { cachedCompilers } from "../../engine/compilers/cached.js";
import { installedCompilers } from "../../engine/compilers/installed.js";
import { checkLine, isLoosened } from "../../experiments/check-line.js";
import { unique, uniqueBy } from "../../support/collections.js";
import { UserError } from "../../support/errors.js";
import { compareVersions } from "../../support/versions.js";
import type { FixContext, FixProposal } from "./fix.js";

/** Each has to start and read the whole project. */
const MOST_COMPILERS = 3;

export async function* newerCompiler({
  inquiry: { session },
  experiments,
  line,
}: FixContext): AsyncIterable<FixProposal> {
  const { version } = line.compiler;
  const { checker } = experiments.own;
  const newer = uniqueBy([...installedCompilers(session.cwd), ...cachedCompilers()], (each) => each.version)
    .filter((each) => compareVersions(each.version, version) > 0)
    .sort((a, b) => compareVersions(a.version, b.version));
  // The nearest is the easiest to move to, and the newest the likeliest to pass.
  for (const compiler of unique([...newer.slice(0, MOST_COMPILERS - 1), ...newer.slice(-1)])) {
    try {
      experiments.requireTime();
      const there = line.on(compiler);
      const { first } = await checkLine(checker, there, experiments.limits);
      if (!first.limit && !(await isLoosened(experiments.own, there, [], experiments.limits)))
        yield {
          title: `TypeScript ${compiler.version}`,
          edits: [],
          line: there.asWritten(),
          notes: [`\`compare --ts ${compiler.version}\` shows what else that changes.`],
        };
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
    } finally {
      await checker.release(compiler);
    }
  }
}
