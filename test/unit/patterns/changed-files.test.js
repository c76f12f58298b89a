import { rmSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { FileWatch } from "../../../src/patterns/watch/changed-files.ts";
import { statOf } from "../../../src/support/paths.ts";
import { project, write } from "../../helpers/project.js";

vi.mock("../../../src/support/paths.ts", { spy: true });
const real = await vi.importActual("../../../src/support/paths.ts");

/** A folder whose files are clearly older than the moment of reading. */
async function settled() {
  const folder = project({ "a.ts": "old", "b.ts": "old" });
  await sleep(100);
  return { folder, a: path.join(folder, "a.ts"), b: path.join(folder, "b.ts"), readSince: Date.now() };
}

async function changesOf(files, readSince) {
  const watch = new FileWatch();
  watch.watch(files, readSince);
  return [...(await watch.nextChanges(AbortSignal.timeout(20_000)))];
}

test.each([1, 2])("a save just after look %i at a new file is noticed", async (look) => {
  const { folder, a, b, readSince } = await settled();
  let looks = 0;
  vi.mocked(statOf).mockImplementation((file) => {
    const stats = real.statOf(file);
    if (file === a && ++looks === look) write(folder, { "a.ts": "saved" });
    return stats;
  });
  expect(await changesOf([a, b], readSince)).toEqual([a]);
});

test("a file that was added or removed during the first measurement is noticed", async () => {
  const { folder, a, b, readSince } = await settled();
  rmSync(a);
  write(folder, { "c.ts": "new" });
  expect(await changesOf([a, b, folder], readSince)).toEqual([a, folder]);
});
