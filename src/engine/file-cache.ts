import type { Inspection } from "../check/protocol.js";
import type { Diagnostic } from "../model/program.js";
import type { Projects } from "./projects/projects.js";

/** What a session has learnt from files on disk. Watch mode replaces all of it when a file changes. */
export class FileCache {
  /** How many caches came before this one. */
  readonly generation: number;
  readonly projects: Projects;
  /** The diagnostics of imported files, which are the same for every variant that imports them. */
  readonly diagnosed = new Map<string, Promise<Diagnostic[]>>();
  /** What an expression depends on, which is the same for those that have the same names in them. */
  readonly inspected = new Map<string, Inspection>();
  readonly #closers: (() => Promise<void>)[] = [];
  #isClosed = false;

  constructor(generation: number, projects: Projects) {
    this.generation = generation;
    this.projects = projects;
  }

  /** For what else has read those files, and must end along with this. */
  onClose(close: () => Promise<void>): void {
    if (this.#isClosed) void close();
    else this.#closers.push(close);
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.all(this.#closers.map((close) => close()));
  }
}
