// Ends processes and removes folders even where this process is killed, and so can run nothing more itself.

import { spawn } from "node:child_process";
import type { Socket } from "node:net";
import { fileURLToPath } from "node:url";

/** A negative `pid` is a whole group of processes. */
export type Leftover = { pid: number } | { folder: string };

export interface CleanupMessage {
  leftover: Leftover;
  isGone: boolean;
}

let pipe: Socket | undefined;

function startCleanupProcess(): Socket {
  const script = fileURLToPath(new URL("./cleanup-process.js", import.meta.url));
  const child = spawn(process.execPath, [script], {
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined },
    stdio: ["pipe", "ignore", "ignore"],
    // A signal to this process's group must not end it too.
    detached: true,
    windowsHide: true,
  });
  const input = child.stdin as Socket;
  // It is only a safety net, and the work can go on without it.
  for (const emitter of [child, input]) emitter.on("error", () => {}).unref();
  return input;
}

function tell(message: CleanupMessage): void {
  pipe ??= startCleanupProcess();
  pipe.write(`${JSON.stringify(message)}\n`);
}

/** Gives the function to call once the leftover is gone in the usual way. */
export function cleanUpIfKilled(leftover: Leftover): () => void {
  tell({ leftover, isGone: false });
  return () => tell({ leftover, isGone: true });
}
