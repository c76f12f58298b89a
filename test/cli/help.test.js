import { describe, expect, test } from "vitest";
import { COMMANDS } from "../../src/cli/command-list.ts";
import { cli } from "../helpers/cli.js";
import { ROOT, read } from "../helpers/project.js";

const helps = new Map();

function helpOf(name) {
  if (!helps.has(name))
    helps.set(
      name,
      cli(ROOT, [name, "--help"]).then(({ stdout }) => stdout),
    );
  return helps.get(name);
}

const flagsOf = async (name) => (await helpOf(name)).match(/(?<=^ {2})--[\w-]+/gm) ?? [];

test("the help has its groups in the order of the README", async () => {
  const { stdout } = await cli(ROOT, ["--help"]);
  const groups = stdout.match(/^[A-Z][\w ]+(?=( \(.*\))?:$)/gm).slice(1, -2);
  expect(groups).toEqual(
    read(ROOT, "README.md")
      .match(/(?<=^## ).*/gm)
      .slice(0, 4),
  );
});

test("the help of try lists the inputs", async () => {
  expect(await helpOf("try")).toMatch(/^ {2}Input\.Tuple +\[0, 1, 2\]$/m);
});

describe.each(COMMANDS)("$name", ({ name, page, examples }) => {
  test("its page or commands.md has each of its flags", async () => {
    const text = read(ROOT, "docs", page) + read(ROOT, "docs/commands.md");
    expect((await flagsOf(name)).filter((flag) => !new RegExp(`${flag}(?![\\w-])`).test(text))).toEqual([]);
  });

  test("its help has examples, which use only flags that exist", async () => {
    expect(await helpOf(name)).toMatch(/^Examples:\n {2}# .*\n {2}npx recurse-bench /m);
    for (const [, args] of examples) {
      const command = COMMANDS.find((entry) => args.startsWith(entry.name))?.name ?? "run";
      expect(await flagsOf(command)).toEqual(expect.arrayContaining(args.match(/--[\w-]+/g) ?? []));
    }
  });
});
