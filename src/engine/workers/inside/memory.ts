import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";

/** Linux tells cheaply; elsewhere it takes a process. */
export const MEMORY_IS_CHEAP_TO_READ: boolean = process.platform === "linux";

function residentKb(pid: number): string | undefined {
  if (MEMORY_IS_CHEAP_TO_READ) return /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1];
  const run = (command: string, args: string[]): string =>
    execFileSync(command, args, { encoding: "utf8", windowsHide: true, stdio: ["ignore", "pipe", "ignore"] });
  if (process.platform !== "win32") return run("ps", ["-o", "rss=", "-p", `${pid}`]);
  const row = run("tasklist", ["/fi", `pid eq ${pid}`, "/fo", "csv", "/nh"]);
  return /"([^"]*)"\s*$/.exec(row)?.[1]?.replace(/\D/g, "");
}

/** 0 for a process that has gone. */
export function residentMbOf(pid: number): number {
  try {
    return Number(residentKb(pid) ?? 0) / 1024;
  } catch {
    return 0;
  }
}
