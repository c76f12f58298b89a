import { expect, test } from "vitest";
import { cli, json, limits } from "../../helpers/cli.js";
import { project, read, write } from "../../helpers/project.js";

const flip = (name) =>
  `export type ${name}<T extends unknown[]> = T extends [infer H, ...infer R] ? [...${name}<R>, H] : [];\n`;
const inSpace = (...names) => `export namespace Space {\n${names.map(flip).join("")}}\n`;
const SAVE = ["scan", "types.ts", "--max-depth", "6", "--save", "library"];
const FILE = "library.recurse.ts";

test("--update adds what is new, names what is gone, and keeps every edit", async () => {
  const folder = project({ "types.ts": ["Kept", "Deleted", "Gone"].map(flip).join("") + inSpace("Here", "Away") });
  await cli(folder, [...SAVE, "--update"]);
  const edited = read(folder, FILE)
    .replace(/ {4}\/\/ Deleted\n.*?\n\n/s, "")
    .replace('import: "Kept",', 'import: "Kept", minDepth: 5,')
    .replace(/,\n {2}},\n};/, " // no comma\n  },\n};")
    .replaceAll("\n", "\r\n");
  write(folder, { [FILE]: edited, "types.ts": ["Kept", "Deleted", "Added"].map(flip).join("") + inSpace("Here") });

  const updated = await json(folder, [...SAVE, "--update"]);
  expect([...new Set(updated.results.map(({ pattern }) => pattern))]).toEqual(["Added"]);
  expect(updated.stderr).toContain("No longer exported: Gone and Space.Away.");
  const text = read(folder, FILE);
  const withoutAdded = text.replace(/\r\n\r\n {4}\/\/ Added.*(?=\r\n {2}},)/s, "").replace("// Scanned: Added\r\n", "");
  expect(withoutAdded).toBe(edited.replace(" // no comma", ", // no comma"));
  expect(limits(await json(folder, ["--filter", "Added"]))).toMatchObject({ "library/Added<Input.Tuple>": "≥6" });

  expect((await cli(folder, [...SAVE, "--update"])).stderr).toContain("There is nothing to add");
  expect(read(folder, FILE)).toBe(text);
});

test("--update refuses what it cannot add to, before it measures", async () => {
  const text = "const variants = {};\nexport default { variants };\n";
  const folder = project({ "types.ts": flip("Kept"), [FILE]: text });
  expect(await cli(folder, [...SAVE, "--update"])).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining("exactly one"),
  });
  expect(read(folder, FILE)).toBe(text);
  expect((await cli(folder, ["scan", "--update"])).stderr).toContain("--update goes with --save");
});
