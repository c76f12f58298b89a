import { workloadOf } from "../../measure/workload.js";
import { UserError } from "../../support/errors.js";
import { statOf } from "../../support/paths.js";
import { didYouMean } from "../../support/suggest.js";
import { measureAndPrint } from "../measure-and-print.js";
import { commandNames, type Handler } from "../program.js";

export const handler: Handler = async (paths, flags, terminal) => {
  // This is the default command, so a misspelt one arrives as a path.
  const [first = "."] = paths;
  const advice = statOf(first) ? "" : didYouMean(first, commandNames());
  if (advice) throw new UserError(`${first}: no such file, folder or command.${advice}`);
  return measureAndPrint(paths, flags, terminal, {
    load: (session) => workloadOf(session, flags.shard),
    extend: async () => ({ shard: flags.shard }),
  });
};
