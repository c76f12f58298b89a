// The pattern files of a session. They are read afresh once the session has forgotten what it read from disk.

import type { FileCache } from "../engine/file-cache.js";
import type { Session } from "../engine/session.js";
import { discoverPatterns, type PatternFile } from "./discover.js";
import { type LoadedPatterns, loadPatterns } from "./load.js";
import { PatternRunner } from "./runner.js";

interface SessionPatterns {
  runner: PatternRunner;
  /** Those last found, whether or not they loaded. */
  files: PatternFile[];
}

const byCache = new WeakMap<FileCache, SessionPatterns>();

export function patternsOf({ cache }: Session): SessionPatterns {
  const known = byCache.get(cache);
  if (known) return known;
  const patterns: SessionPatterns = { runner: new PatternRunner(), files: [] };
  byCache.set(cache, patterns);
  cache.onClose(() => patterns.runner.close());
  return patterns;
}

/** Every pattern that the options name, before any filter. `meanwhile` runs once their files are found. */
export async function loadSessionPatterns(session: Session, meanwhile?: () => Promise<void>): Promise<LoadedPatterns> {
  const { paths = [], builtin = false, signal } = session.options;
  const patterns = patternsOf(session);
  patterns.files = await discoverPatterns(paths, builtin, session.cwd);
  const [loaded] = await Promise.all([loadPatterns(patterns.files, patterns.runner), meanwhile?.()]);
  signal?.throwIfAborted();
  return loaded;
}
