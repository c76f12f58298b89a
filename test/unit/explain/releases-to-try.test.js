import fc from "fast-check";
import { expect, test } from "vitest";
import { newestNotDeprecated, releasesByStep } from "../../../src/explain/fixes/releases-to-try.ts";
import { compareVersions } from "../../../src/support/versions.ts";

test("newer releases are shared out by how large a step they are", () => {
  expect(releasesByStep("1.0.0-beta.1", ["1.0.0-beta.2", "1.0.0", "1.4.0", "2.0.0", "2.1.0", "3.0.0"])).toEqual({
    laterPrerelease: ["1.0.0-beta.2"],
    sameMajor: ["1.0.0", "1.4.0"],
    nextMajor: ["2.0.0", "2.1.0"],
    latest: ["3.0.0"],
  });
  expect(releasesByStep("0.1.0", ["0.1.1", "0.2.0"])).toMatchObject({ latest: ["0.2.0"], nextMajor: [] });
});

test("each newer release belongs to exactly one step", () => {
  const version = fc.tuple(fc.nat(3), fc.nat(3), fc.nat(3)).map((parts) => parts.join("."));
  fc.assert(
    fc.property(fc.uniqueArray(version, { minLength: 1 }), (versions) => {
      const [installed, ...newer] = versions.sort(compareVersions);
      expect(Object.values(releasesByStep(installed, newer)).flat().sort(compareVersions)).toEqual(newer);
    }),
  );
});

test("deprecated releases are passed over", async () => {
  const versions = ["1.0.0", "1.1.0", "1.2.0"];
  expect(await newestNotDeprecated(versions, async (version) => version === "1.2.0")).toBe("1.1.0");
  expect(await newestNotDeprecated(versions, async () => true)).toBeUndefined();
});
