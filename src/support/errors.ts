/** Something the user can put right. Shown as one message with no stack trace. */
export class UserError extends Error {
  override name = "RecurseBenchError";
}

/** For `catch`, where the work can be done without. */
export function unlessUserError(error: unknown): undefined {
  if (error instanceof UserError) return undefined;
  throw error;
}

const SYSTEM_CAUSES: Record<string, string> = {
  ENOENT: "no such file or folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EISDIR: "it is a folder",
  ENOTDIR: "part of the path is not a folder",
  EEXIST: "a file is in the way",
  ENOSPC: "the disk is full",
  EROFS: "the file system is read-only",
};

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Why a file operation failed, for a message that already names the file. */
export function causeOf(error: unknown): string {
  return SYSTEM_CAUSES[codeOf(error) ?? ""] ?? messageOf(error);
}

/** A compiler that cannot be had or cannot be run. */
export class CompilerError extends UserError {}

/** For `catch`, where the work can go on without what could not be had. */
export function unlessCompilerError(error: unknown): undefined {
  if (error instanceof CompilerError) return undefined;
  throw error;
}
