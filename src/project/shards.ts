// What a shard is a slice of, so that slices of different things are not merged into one verdict.

import path from "node:path";
import type { ShardedWhole } from "../model/report.js";
import { portablePath } from "../support/paths.js";
import { digestOf } from "../support/signature.js";
import { GitError, runGit } from "./git.js";

/** `tsconfigs` are those of all shards. */
export async function wholeOfShard(tsconfigs: string[], cwd: string): Promise<ShardedWhole> {
  const projects = digestOf(tsconfigs.map((file) => portablePath(path.resolve(file), cwd)).join("\n"));
  try {
    return { commit: (await runGit(cwd, ["rev-parse", "HEAD"])).trim(), projects };
  } catch (error) {
    if (!(error instanceof GitError)) throw error;
    return { commit: null, projects };
  }
}

/** Why some saved shards are not slices of one whole, as a clause. Those of an earlier release do not say. */
export function conflictAmongShards(
  sources: { name: string; report: { shardOf?: ShardedWhole } }[],
): string | undefined {
  const [first, ...others] = sources.flatMap(({ name, report: { shardOf } }) => (shardOf ? { name, ...shardOf } : []));
  for (const other of others) {
    const both = `${first?.name} and ${other.name}`;
    if (other.commit !== first?.commit) return `${both} were made at different commits`;
    if (other.projects !== first.projects) return `${both} are slices of different sets of projects`;
  }
  return undefined;
}
