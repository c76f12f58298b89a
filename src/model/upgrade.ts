// What `compare --ts` adds to its report. Its files are paths from the working folder.

import type { ReportedError } from "./comparison.js";

/** An installed package whose peer range for `typescript` leaves out the new compiler. */
export interface PeerConflict {
  name: string;
  version: string;
  range: string;
  /** Where the project does not ask for it itself: the dependency that brings it in. */
  through?: string;
}

export interface OptionEdit {
  file: string;
  option: string;
  /** As the tsconfig spells it. Absent where the option is removed. */
  value?: unknown;
}

export interface UpgradePatch {
  /** Where it was saved. Absent where there is nothing to edit, or the edit did not stand its check. */
  file?: string;
  /** The command that applies it. */
  apply?: string;
  edits: OptionEdit[];
  /** The errors that are still new with the patch. */
  errorsLeft: ReportedError[];
  /** How many output files were found to stay in their places. Absent where no project has an `outDir`. */
  sameOutputFiles?: number;
  /** Sentences on what no edit of a tsconfig can do, and on what could not be proved. */
  byHand: string[];
}
