import { expect, test } from "vitest";
import { ROOT, read } from "./helpers/project.js";
import { expectAsShown, guideApplication, stepsIn } from "./helpers/transcripts.js";

test("each command in the guide prints what the guide shows", async () => {
  const folder = guideApplication();
  const steps = stepsIn(read(ROOT, "docs/guide.md"));
  expect(steps.length).toBeGreaterThan(4);
  for (const step of steps) await expectAsShown(folder, step);
});
