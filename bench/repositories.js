// node bench/repositories.js [--from SEED] [--count N] [--keep]
// Holds `compare` against plain `tsc` on generated repositories. With --keep, their folders stay.
import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { removeFolders } from "../test/helpers/project.js";
import { startSizesRegistry, tryRepository } from "../test/helpers/repositories/trial.js";

const { values: flags } = parseArgs({
  options: {
    from: { type: "string", default: "1000" },
    count: { type: "string", default: "300" },
    keep: { type: "boolean" },
  },
});

function outcomeOf({ isRight, expected }) {
  if (isRight === undefined) return "exit status 2";
  if (isRight) return expected === 0 ? "right pass" : "right failure";
  return expected === 0 ? "false failure" : "false pass";
}

const counts = { "right pass": 0, "right failure": 0, "false pass": 0, "false failure": 0, "exit status 2": 0 };
const registry = await startSizesRegistry();
const seeds = Array.from({ length: Number(flags.count) }, (_, index) => Number(flags.from) + index).values();

/** One runs on each core, and all draw on the same seeds. */
async function tryRemainingSeeds() {
  for (const seed of seeds) {
    const trial = await tryRepository(seed, registry);
    counts[outcomeOf(trial)] += 1;
    if (trial.isRight) continue;
    const { description, folder, args, newErrors, report } = trial;
    console.log(`Seed ${seed}: ${outcomeOf(trial)} (${description})`);
    console.log(`  tsc: ${newErrors.join("; ") || "no new error"}`);
    console.log(`  compare ${args.join(" ")}: ${report.gate?.reasons.join("; ") ?? report.stderr}`);
    if (flags.keep) console.log(`  ${folder}`);
  }
}

try {
  await Promise.all(Array.from({ length: availableParallelism() }, tryRemainingSeeds));
} finally {
  registry.stop();
  if (!flags.keep) removeFolders();
}
console.log(
  Object.entries(counts)
    .map(([outcome, count]) => `${outcome}: ${count}`)
    .join(", "),
);
process.exitCode = counts["false pass"] + counts["false failure"] > 0 ? 1 : 0;
