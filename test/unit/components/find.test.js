import { expect, test } from "vitest";
import { componentImportedIn, componentsOf } from "../../../src/engine/components/find.ts";
import { specifiersMentionedIn } from "../../../src/project/specifiers.ts";
import { portablePath, toPosix } from "../../../src/support/paths.ts";
import { project } from "../../helpers/project.js";

async function found(tsconfig, files, roots = []) {
  const folder = toPosix(project({ "tsconfig.json": tsconfig, ...files }));
  const file = `${folder}/tsconfig.json`;
  const config = { file, configFiles: [file], compilerOptions: {}, files: roots.map((name) => `${folder}/${name}`) };
  const { unknownMappers, ...lists } = await componentsOf(config);
  const short = Object.entries(lists).map(([key, list]) => [key, list.map((each) => portablePath(each, folder))]);
  return { ...Object.fromEntries(short), unknownMappers };
}

test("a tsconfig's patterns choose its components", async () => {
  const files = { "src/A.vue": "", "src/old/B.vue": "", "src/notes.md": "", "C.svelte": "" };
  expect((await found({ include: ["src"], exclude: ["src/old"] }, files)).all).toEqual(["src/A.vue"]);
});

test.each(["extensions", "vitePressExtensions", "petiteVueExtensions"])(
  "vueCompilerOptions.%s adds to them",
  async (field) => {
    expect((await found({ vueCompilerOptions: { [field]: [".md"] } }, { "a.md": "", "b.txt": "" })).included).toEqual([
      "a.md",
    ]);
  },
);

test("one that is only imported is found through scripts that the tsconfig does not list", async () => {
  const files = {
    "node_modules/vue/package.json": {},
    "main.ts": 'import "./router.js";',
    "router.ts": 'import "./pages";',
    "pages/index.ts": 'import(\n  // lazy\n  "./Page.vue");',
    "pages/Page.vue": "",
    "pages/Unused.vue": "",
  };
  expect(await found({ files: ["main.ts"] }, files, ["main.ts"])).toMatchObject({
    included: [],
    all: ["pages/Page.vue"],
  });
});

test("a content mapper covers what its entry says, else what its manifest says, and else is named", async () => {
  const contentMappers = [{ package: "a", extensions: [".vue"] }, { package: "b" }, { package: "absent" }];
  const files = {
    "node_modules/b/package.json": { typescript: { contentMapper: { extensions: [".mdx"] } } },
    "A.vue": "",
    "b.mdx": "",
  };
  expect(await found({ contentMappers }, files)).toEqual({
    included: [],
    all: [],
    mapped: ["A.vue", "b.mdx"],
    unknownMappers: ["absent"],
  });
});

test("a comment hides no specifier", () => {
  const text = 'import(/* name: "x" **/ "a"); export * from /* b */ "b"; require // c\n("c");';
  expect(specifiersMentionedIn(text)).toEqual(["a", "b", "c"]);
});

test("only a missing module that is a component counts as one", () => {
  const missing = (name, code = 2307) => componentImportedIn({ code, message: `Cannot find module '${name}'.` });
  expect([missing("./A.vue"), missing("./a"), missing("./A.vue", 2305)]).toEqual(["./A.vue", undefined, undefined]);
});
