import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { cleanUpIfKilled } from "./cleanup.js";

export interface ScratchFolder {
  path: string;
  remove(): void;
}

/** A new folder that does not outlive this process. */
export function makeScratchFolder(parent: string = tmpdir()): ScratchFolder {
  const folder = realpathSync(mkdtempSync(path.join(parent, "recurse-bench-")));
  const onGone = cleanUpIfKilled({ folder });
  return {
    path: folder,
    remove() {
      rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
      onGone();
    },
  };
}

export async function inScratchFolder<Value>(work: (folder: string) => Promise<Value>): Promise<Value> {
  const scratch = makeScratchFolder();
  try {
    return await work(scratch.path);
  } finally {
    scratch.remove();
  }
}
