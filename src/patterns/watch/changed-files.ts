// Polls, because file events get lost in editors' renames, on network drives and in containers.
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { entriesOf, statOf } from "../../support/paths.js";

const POLL_MS = 100;
/** File times come from a coarser clock than `Date.now`. */
const CLOCK_SLACK_MS = 20;

function signatureOf(file: string): string {
  const stats = statOf(file);
  if (stats?.isDirectory()) return entriesOf(file).join("/");
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : "";
}

/** None where the file may have changed since it was read. */
function firstSignature(file: string, readSince: number): string | undefined {
  // In this order, so that a save between the two steps shows in the time.
  const signature = signatureOf(file);
  const touched = statOf(file) ?? statOf(path.dirname(file));
  return touched && touched.ctimeMs >= readSince - CLOCK_SLACK_MS ? undefined : signature;
}

/** Notices changes to files, and to the lists of names in folders. */
export class FileWatch {
  #signatures = new Map<string, string | undefined>();

  /** What is new to the watch counts as changed if it was written or removed after `readSince`. */
  watch(files: Iterable<string>, readSince: number): void {
    const known = this.#signatures;
    this.#signatures = new Map(
      [...files].map((file) => [file, known.has(file) ? known.get(file) : firstSignature(file, readSince)]),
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
