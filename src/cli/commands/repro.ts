import path from "node:path";
import { soleVariant } from "../../measure/workload.js";
import { writeRepro } from "../../repro/repro.js";
import { UserError } from "../../support/errors.js";
import { isFile } from "../../support/paths.js";
import { quoteArgument } from "../command-line.js";
import { ExitStatus } from "../exit-status.js";
import type { Handler } from "../program.js";
import { inSession } from "../session.js";

export const handler: Handler = async (paths, flags, terminal) => {
  const { out = "", depth, ts = [] } = flags;
  if (out === "" || isFile(out)) throw new UserError(`--out ${out}: it must name a folder.`);
  return inSession(paths, flags, terminal, async (session) => {
    const variant = await soleVariant(session, "repro");
    const compiler = await session.compilers.resolveOne(ts, "--ts");
    const { summary, disagreement } = await writeRepro(session, variant, compiler, path.resolve(out), depth);
    const command = `npx --package typescript@${compiler.version} tsc -p ${quoteArgument(out)}`;
    terminal.print(`${summary}\nTo see it with plain tsc:\n  ${command}\n`);
    for (const warning of session.warnings) terminal.warn(warning);
    if (disagreement) terminal.warn(`plain tsc gives another verdict on this folder: ${disagreement}`);
    return ExitStatus.ok;
  });
};
