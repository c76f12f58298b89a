// Polls, because file events get lost in editors' renames, on network drives and in containers.
import { setTimeout as sleep } from "node:timers/promises";
import { entriesOf, statOf } from "../support/paths.js";

const POLL_MS = 100;
/** File times come from a coarser clock than `Date.now`. */
const CLOCK_SLACK_MS = 20;

function signatureOf(file: string): string {
  const stats = statOf(file);
  if (stats?.isDirectory()) return entriesOf(file).join("/");
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : "";
}

/** Notices changes to files, and to the lists of names in folders. */
export class FileWatch {
  #signatures = new Map<string, string | undefined>();

  /** A file that is new to the watch counts as changed if it was written after `readSince`. */
  watch(files: Iterable<string>, readSince: number): void {
    const firstSignature = (file: string): string | undefined => {
      const stats = statOf(file);
      return stats?.isFile() && stats.ctimeMs >= readSince - CLOCK_SLACK_MS ? undefined : signatureOf(file);
    };
    const known = this.#signatures;
    this.#signatures = new Map(
      [...files].map((file) => [file, known.has(file) ? known.get(file) : firstSignature(file)]),
    );
  }

  /** Waits for a change, and then for the writes to stop. */
  async nextChanges(signal: AbortSignal | undefined): Promise<Set<string>> {
    const changed = new Set<string>();
    for (let isQuiet = true; changed.size === 0 || !isQuiet; ) {
      await sleep(POLL_MS, undefined, { signal });
      isQuiet = true;
      for (const [file, before] of this.#signatures) {
        const now = signatureOf(file);
        if (now === before) continue;
        this.#signatures.set(file, now);
        changed.add(file);
        isQuiet = false;
      }
    }
    return changed;
  }
}
