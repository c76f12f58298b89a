// Tells a file that recurse-bench wrote, and nobody has changed, from one that holds a user's work.
import { createHash } from "node:crypto";

export function digestOf(text: string): string {
  // Git may have changed the line endings.
  return createHash("sha256").update(text.replaceAll("\r\n", "\n")).digest("hex").slice(0, 12);
}

export function signed(code: string): string {
  return `// Written by recurse-bench (${digestOf(code)}).\n${code}`;
}

export function isSigned(text: string): boolean {
  return digestOf(text) === digestOf(signed(text.slice(text.indexOf("\n") + 1)));
}
