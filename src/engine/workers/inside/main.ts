// The entry point of a compiler process.

import type { ChildProcess } from "node:child_process";
import { subscribe } from "node:diagnostics_channel";
import { writeSync } from "node:fs";
import path from "node:path";
import { Worker } from "node:worker_threads";
import type TS from "typescript-6";
import type { Requests, WorkerReply, WorkerSettings } from "../../../check/protocol.js";
import { Whereabouts } from "../../../support/whereabouts.js";
import type { LoadedScript } from "../../compilers/bytecode.js";
import type { Backend } from "./backend.js";
import { createCheckSteps, createQuestions } from "./project-requests.js";
import { createRequests } from "./requests.js";
import type { WatchdogData } from "./watchdog.js";

const settings: WorkerSettings = JSON.parse(process.argv[2] ?? "{}");
const childrenMb = new Int32Array(new SharedArrayBuffer(4));
const whereabouts = new Whereabouts();
const workerData: WatchdogData = { ...settings, childrenMb, whereabouts: whereabouts.buffer };
const watchdog = new Worker(new URL("./watchdog.js", import.meta.url), { workerData, execArgv: [] });

// The native API starts its process itself and does not say which it is.
subscribe("child_process", (message) => {
  const child = (message as { process: ChildProcess }).process;
  child.once("spawn", () => watchdog.postMessage({ pid: child.pid, running: true }));
  child.once("exit", () => watchdog.postMessage({ pid: child.pid, running: false }));
});

let script: LoadedScript | undefined;

async function loadBackend({ folder, executable, bytecodeFolder }: WorkerSettings): Promise<Backend> {
  if (executable) return (await import("../native/native.js")).loadNativeBackend(folder, executable);
  const [{ ClassicBackend }, { requireCached }] = await Promise.all([
    import("../classic/classic.js"),
    import("../../compilers/bytecode.js"),
  ]);
  script = requireCached(path.join(folder, "lib", "typescript.js"), bytecodeFolder);
  return new ClassicBackend(script.exports as typeof TS);
}

async function reply(work: () => unknown): Promise<void> {
  let message: WorkerReply;
  try {
    const answer = (await work()) ?? null;
    message = { answer, residentMb: Math.max(process.memoryUsage.rss() / 2 ** 20, Atomics.load(childrenMb, 0)) };
  } catch (error) {
    writeSync(1, whereabouts.report());
    message = { thrown: String(error) };
  }
  // If the parent has gone, the watchdog ends this process.
  process.send?.(message, () => {});
}

await reply(async () => {
  const gauged = settings.gauged
    ? new (await import("../classic/gauged-checker.js")).GaugedChecker(settings, whereabouts)
    : undefined;
  const backend = gauged?.backend ?? (await loadBackend(settings));
  const requests: Requests = {
    ...createRequests(backend, settings, whereabouts),
    ...createCheckSteps(backend, gauged),
    ...createQuestions(backend, settings, gauged),
  };
  let checks = 0;
  process.on("message", ({ name, args }: { name: keyof Requests; args: unknown[] }) => {
    // By now most of the checker has been compiled.
    const startsCheck = name === "check" || name === "beginCheck" || name === "readGauges";
    const isCompiled = name === "endCheck" || (startsCheck && ++checks === 2);
    if (isCompiled) (gauged?.script ?? script)?.saveBytecode();
    // JSON has made `null` of each argument that was left out.
    const given = args.map((argument) => argument ?? undefined);
    void reply(() => Reflect.apply(requests[name], undefined, given));
  });
});
