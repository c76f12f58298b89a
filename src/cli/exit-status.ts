export const ExitStatus = {
  /** A limit is a finding, not a failure. */
  ok: 0,
  gateFailed: 1,
  /** Bad usage, a broken pattern, or a compiler that cannot be had. */
  unusable: 2,
  interrupted: 130,
} as const;
