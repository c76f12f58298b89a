import type { Inspection } from "../check/protocol.js";
import type { Diagnostic } from "../model/program.js";
import type { PatternFile } from "../patterns/discover.js";
import { PatternRunner } from "../patterns/runner.js";
import type { Projects } from "./projects/projects.js";

/** What a session has learnt from files on disk. Watch mode replaces all of it when a file changes. */
export class FileCache {
  /** How many caches came before this one. */
  readonly generation: number;
  readonly projects: Projects;
  readonly patternRunner = new PatternRunner();
  /** Those last found, whether or not they loaded. */
  patternFiles: PatternFile[] = [];
  /** The diagnostics of imported files, which are the same for every variant that imports them. */
  readonly diagnosed = new Map<string, Promise<Diagnostic[]>>();
  /** What an expression depends on, which is the same for those that have the same names in them. */
  readonly inspected = new Map<string, Inspection>();

  constructor(generation: number, projects: Projects) {
    this.generation = generation;
    this.projects = projects;
  }

  close(): Promise<void> {
    return this.patternRunner.close();
  }
}
