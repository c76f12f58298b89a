import { type Session, withSession } from "../engine/session.js";
import type { MeasuringFlags, SearchFlags } from "./shared-options.js";
import type { Terminal } from "./terminal.js";

/** A session that shows its progress, and ends on Ctrl-C. */
export function inSession(
  paths: string[],
  flags: MeasuringFlags & SearchFlags,
  terminal: Terminal,
  work: (session: Session) => Promise<number>,
): Promise<number> {
  return withSession(
    {
      ...flags,
      paths,
      keepWarm: flags.watch,
      signal: terminal.signal,
      onProgress: (progress) => terminal.progress(progress),
      onNotice: (message) => terminal.notice(message),
    },
    work,
  );
}
