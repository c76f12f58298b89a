// What `compare --ts` adds to its report. Its files are paths from the working folder.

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
