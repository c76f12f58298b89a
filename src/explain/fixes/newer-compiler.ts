// Tries the newer compilers that are installed or cached. None is fetched.

import { cachedCompilers } from "../../engine/compilers/cache.js";
import { installedCompilers } from "../../engine/compilers/installed.js";
import { isLoosened } from "../../experiments/set-up.js";
import { unique, uniqueBy } from "../../support/collections.js";
import { UserError } from "../../support/errors.js";
import { compareVersions } from "../../support/versions.js";
import type { FixContext, FixProposal } from "./fix.js";

const MOST_COMPILERS = 3;

export async function* newerCompiler({ inquiry: { session }, lab, line }: FixContext): AsyncIterable<FixProposal> {
  const { version } = line.worker.compiler;
  const newer = uniqueBy([...installedCompilers(session.cwd), ...cachedCompilers()], (each) => each.version)
    .filter((each) => compareVersions(each.version, version) > 0)
    .sort((a, b) => compareVersions(a.version, b.version));
  // The nearest is the easiest to move to, and the newest the likeliest to pass.
  for (const compiler of unique([...newer.slice(0, MOST_COMPILERS - 1), ...newer.slice(-1)])) {
    const worker = session.ownWorker(compiler, undefined, { timeoutSeconds: line.worker.timeoutSeconds });
    try {
      lab.requireTime();
      const there = await line.on(session, worker);
      const { limit } = await there.firstVerdict();
      if (!limit && !(await isLoosened(line, there)))
        yield {
          title: `TypeScript ${compiler.version}`,
          edits: [],
          line: there.asWritten(),
          notes: [`\`audit --against ${version} --ts ${compiler.version}\` shows what else that changes.`],
        };
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
    } finally {
      await worker.close();
    }
  }
}
