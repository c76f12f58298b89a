import { type Session, withSession } from "../engine/session.js";
import type { MeasureOptions } from "../model/options.js";
import type { MeasuringFlags, SearchFlags } from "./shared-options.js";
import type { Terminal } from "./terminal.js";

/** A session that shows its progress, and ends on Ctrl-C. */
export function inSession(
  paths: string[],
  flags: MeasuringFlags & SearchFlags & Pick<MeasureOptions, "onProgress">,
  terminal: Terminal,
  work: (session: Session) => Promise<number>,
): Promise<number> {
  return withSession(
    {
      onProgress: (progress) => terminal.progress(progress),
      ...flags,
      paths,
      keepWarm: flags.watch,
      signal: terminal.signal,
      onNotice: (message) => terminal.notice(message),
    },
    work,
  );
}
