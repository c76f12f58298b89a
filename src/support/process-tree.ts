import type { ChildProcess } from "node:child_process";

/** After this the process is ended directly, without its children. */
const TASKKILL_TIMEOUT_MS = 5000;

/** `taskkill` ends the children too. Whether or not it can, the process ends and nothing waits for its pipes. */
export async function endWindowsTree(subprocess: ChildProcess): Promise<void> {
  const { execa } = await import("execa");
  await execa("taskkill", ["/pid", `${subprocess.pid}`, "/T", "/F"], { reject: false, timeout: TASKKILL_TIMEOUT_MS });
  subprocess.kill("SIGKILL");
  for (const stream of subprocess.stdio) stream?.destroy();
}
