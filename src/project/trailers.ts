// Reads what a branch's commits say to a gate.

import { unique } from "../support/collections.js";
import { runGit } from "./git.js";

/**
 * The reasons that the commits since `base` give in lines such as "Accept-Type-Cost: REASON", or null. The line counts
 * anywhere in a message, since squashing puts other text after it.
 */
export async function trailerSince(
  folder: string,
  base: string,
  name: string,
  signal?: AbortSignal,
): Promise<string | null> {
  const log = ["log", "--no-show-signature", "--reverse", "--format=%B", `${base}..HEAD`, "--"];
  const messages = await runGit(folder, log, { signal });
  const lines = messages.matchAll(new RegExp(`^${name}:[ \\t]*(\\S.*(?:\\r?\\n[ \\t]+\\S.*)*)`, "gim"));
  const reasons = unique([...lines].map(([, reason = ""]) => reason.replace(/\s+/g, " ").trim()));
  return reasons.length > 0 ? reasons.join("; ") : null;
}
