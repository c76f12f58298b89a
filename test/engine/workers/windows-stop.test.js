import { execa } from "execa";
import { expect, test, vi } from "vitest";
import { endWindowsTree } from "../../../dist/support/process-tree.js";

test("a worker ends even where taskkill cannot be run", async () => {
  vi.stubEnv("PATH", "");
  const worker = execa(process.execPath, ["-e", "setInterval(() => {}, 1000)"], { reject: false });
  await endWindowsTree(worker);
  expect((await worker).failed).toBe(true);
  vi.unstubAllEnvs();
});
