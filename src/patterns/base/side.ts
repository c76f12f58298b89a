// One of the two revisions that are compared: the user's own files, or a copy that stands for them.

import path from "node:path";
import type { Session } from "../../engine/session.js";
import type { ProbePlace } from "../../model/program.js";
import type { ProjectCopy } from "../../project/copy/project-copy.js";
import { configAt } from "../../project/find-config.js";
import { ancestors, portablePath, toPosix } from "../../support/paths.js";

export class Side {
  readonly #session: Session;
  readonly #copy: ProjectCopy | undefined;

  constructor(session: Session, copy?: ProjectCopy) {
    this.#session = session;
    this.#copy = copy;
  }

  /** What stands for a path of the working tree. */
  pathOf(file: string): string {
    return this.#copy?.pathOf(file) ?? file;
  }

  originalOf(file: string): string {
    return this.#copy?.originalOf(file) ?? file;
  }

  /** Whether git ignores a file of the working tree, so that this side was given the very same one. */
  hasBorrowed(file: string): boolean {
    return [...ancestors(file)].some((each) => this.#copy?.borrowed.has(toPosix(each)));
  }

  withOriginalPaths(text: string): string {
    const copy = this.#copy;
    if (!copy) return text;
    const fromCwd = `${portablePath(copy.folder, this.#session.cwd)}/`;
    return copy.withOriginalPaths(text.replaceAll(fromCwd, ""));
  }

  /** The same probe on this side, with this side's tsconfig. */
  relocate<Place extends ProbePlace>(place: Place): Place {
    const { project } = this.#session.options;
    const tsconfig = project ? configAt(project, this.#session.cwd) : undefined;
    return { ...place, folder: this.pathOf(place.folder), tsconfig: tsconfig && this.pathOf(tsconfig) };
  }

  /** What was measured here, as if it had been measured on `other`, or else in the working tree. */
  moved<Data>(data: Data, other?: Side): Data {
    const { cwd } = this.#session;
    return JSON.parse(JSON.stringify(data), (key, value) => {
      if (typeof value !== "string") return value;
      if (key !== "file") return this.withOriginalPaths(value);
      const original = this.originalOf(path.resolve(cwd, value));
      return portablePath(other?.pathOf(original) ?? original, cwd);
    });
  }
}

export type Sides<Each = Side> = Record<"before" | "after", Each>;

export async function onBothSides<Given, Value>(
  { before, after }: Sides<Given>,
  work: (given: Given, index: number) => Promise<Value>,
): Promise<Sides<Value>> {
  const values = await Promise.all([work(before, 0), work(after, 1)]);
  return { before: values[0], after: values[1] };
}
