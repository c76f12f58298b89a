// What `compare --ts` adds to its report. Its files are paths from the working folder.

/** An installed package whose peer range for `typescript` leaves out the new compiler. */
export interface PeerConflict {
  name: string;
  version: string;
  range: string;
  /** Where the project does not ask for it itself: the dependency that brings it in. */
  through?: string;
}

/** A dependency that loads the compiler as a library, which 7 no longer is. `file` is a path in its package. */
export interface ClassicApiUser {
  name: string;
  version: string;
  file: string;
}

export interface OptionEdit {
  file: string;
  option: string;
  /** As the tsconfig spells it. Absent where the option is removed. */
  value?: unknown;
}
