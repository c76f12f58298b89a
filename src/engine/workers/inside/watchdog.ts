// A thread beside the compiler, which blocks its own. It ends the process and its children when they take too
// much memory or the parent has gone.
import { rmSync, writeSync } from "node:fs";
import { parentPort, workerData } from "node:worker_threads";
import { OVER_MEMORY, type WorkerSettings } from "../../../check/protocol.js";
import { Whereabouts } from "../../../support/whereabouts.js";
import { MEMORY_IS_CHEAP_TO_READ, residentMbOf } from "./memory.js";

export interface WatchdogData extends WorkerSettings {
  /** Its one element is where the watchdog reports the memory of the largest child, in MB. */
  childrenMb: Int32Array;
  whereabouts: SharedArrayBuffer;
}

export interface ChildNews {
  pid: number;
  running: boolean;
}

/** Node itself, the compiler's code and the young generation. */
const RUNTIME_ALLOWANCE_MB = 256;

const { parentPid, memoryMb, scratchFolder, childrenMb } = workerData as WatchdogData;
const children = new Set<number>();
const whereabouts = new Whereabouts((workerData as WatchdogData).whereabouts);
let reported = "";

function signal(pid: number, name: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(pid, name);
  } catch {
    return false;
  }
}

function endAll(): void {
  for (const pid of children) signal(pid, "SIGKILL");
  try {
    rmSync(scratchFolder, { recursive: true, force: true });
  } finally {
    signal(-process.pid, "SIGKILL");
    signal(process.pid, "SIGKILL");
  }
}

function look(): void {
  // Windows does not give an orphan a new parent.
  if (process.ppid !== parentPid || !signal(parentPid, 0)) endAll();
  // If the process then hangs or dies, this is all that the parent has.
  const report = whereabouts.report();
  if (report !== reported) writeSync(1, report);
  reported = report;
  const largestChildMb = Math.max(0, ...[...children].map(residentMbOf));
  Atomics.store(childrenMb, 0, largestChildMb);
  if (Math.max(largestChildMb, process.memoryUsage.rss() / 2 ** 20 - RUNTIME_ALLOWANCE_MB) > memoryMb) {
    writeSync(2, `${OVER_MEMORY}\n`);
    endAll();
  }
}

parentPort?.on("message", ({ pid, running }: ChildNews) => (running ? children.add(pid) : children.delete(pid)));
setInterval(look, MEMORY_IS_CHEAP_TO_READ ? 50 : 500);
