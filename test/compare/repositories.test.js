// `compare` against plain `tsc` on generated repositories. `node bench/repositories.js` runs any number of them.

import { afterAll, beforeAll, expect } from "vitest";
import { startSizesRegistry, tryRepository } from "../helpers/repositories/trial.js";
import { testOn } from "../helpers/sweep.js";

let registry;
beforeAll(async () => {
  registry = await startSizesRegistry();
});
afterAll(() => registry.stop());

testOn([8, 7, 6, 5, 4, 3, 2])("seed %i gets the verdict of plain tsc", async (seed) => {
  const { report, expected, description, newErrors } = await tryRepository(seed, registry);
  expect(report.exitCode, `${description}: ${newErrors}`).toBe(expected);
});
