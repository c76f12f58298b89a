// The other end of cleanup.ts. Its input closes when its parent ends, however that comes about.

import { rmSync } from "node:fs";
import { createInterface } from "node:readline";
import type { CleanupMessage, Leftover } from "./cleanup.js";

const leftovers = new Map<string, Leftover>();
for await (const line of createInterface({ input: process.stdin })) {
  const { leftover, isGone }: CleanupMessage = JSON.parse(line);
  if (isGone) leftovers.delete(JSON.stringify(leftover));
  else leftovers.set(JSON.stringify(leftover), leftover);
}

// The newest come first, so that a process has ended before the folder that it writes to is removed.
for (const leftover of [...leftovers.values()].reverse()) {
  try {
    if ("pid" in leftover) process.kill(leftover.pid, "SIGKILL");
    else rmSync(leftover.folder, { recursive: true, force: true, maxRetries: 5 });
  } catch {
    // It has gone by itself.
  }
}
