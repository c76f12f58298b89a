// The standard of truth is the framework's own checker.

import { cpSync, readdirSync } from "node:fs";
import path from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { application, times } from "../../helpers/application.js";
import { cli, gitApply, json, offline, plainTsc, using } from "../../helpers/cli.js";
import { BOTH_KINDS } from "../../helpers/explain.js";
import { installed, project, read, write } from "../../helpers/project.js";
import { SWEEP, testOn } from "../../helpers/sweep.js";

const WORDS = `export type Words<S> = S extends \`\${infer Word} \${infer Rest}\` ? [Word, ...Words<Rest>] : [S];
export declare function words<S extends string>(text: S): Words<S>;\n`;

/** A type that fails is reported once, so each call has words of its own. */
const call = (word, count = 60) => `words('${times(count, () => word, " ")}')`;

function app(packages, files, options = {}) {
  const links = packages.map((name) => [`node_modules/${name}`, { link: installed(name) }]);
  return project(
    application(
      {
        "package.json": { type: "module" },
        "node_modules/typescript": { link: installed("typescript-6") },
        ...Object.fromEntries(links),
        "words.ts": WORDS,
        ...files,
      },
      { module: "esnext", moduleResolution: "bundler", lib: ["es2022", "dom"], jsx: "preserve", ...options },
    ),
  );
}
const vueApp = (files, options) => app(["vue", "vue-tsc"], files, options);
const svelteApp = (files) => app(["svelte", "svelte2tsx"], files);

const failing = ({ lines }) =>
  lines
    .filter(({ error }) => error)
    .map(({ file, line }) => `${file}:${line}`)
    .sort();
const GENERATED = /__VLS|__sveltets|\$\$render|\.(?:vue|svelte)\.[jt]s/;

async function vueTscErrors(folder) {
  const script = `require(${JSON.stringify(installed("vue-tsc"))}).run(${JSON.stringify(path.join(installed("typescript-6"), "lib/tsc.js"))})`;
  const { stdout } = await execa(process.execPath, ["-e", script], { cwd: folder, reject: false });
  return [...stdout.matchAll(/^(.+)\((\d+),\d+\): error TS(\d+)/gm)].map(([, file, line, code]) => ({
    place: `${file}:${line}`,
    code,
  }));
}

async function svelteCheckErrors(folder) {
  // It takes the compiler that lies beside it.
  const beside = project(
    Object.fromEntries(
      ["svelte", "sade", "picocolors", "chokidar", "fdir", "picomatch", "@jridgewell", "@sveltejs"]
        .map((name) => [`node_modules/${name}`, { link: installed(name) }])
        .concat([["node_modules/typescript", { link: installed("typescript-6") }]]),
    ),
  );
  cpSync(installed("svelte-check"), path.join(beside, "node_modules/svelte-check"), { recursive: true });
  const checker = path.join(beside, "node_modules/svelte-check/bin/svelte-check");
  const { stdout } = await execa(process.execPath, [checker, "--output", "machine", "--tsconfig", "tsconfig.json"], {
    cwd: folder,
    reject: false,
  });
  return [...stdout.matchAll(/ERROR "(.+?)" (\d+):\d+ "Type instantiation is excessively/g)].map(
    ([, file, line]) => `${file}:${line}`,
  );
}

const SETTINGS = `<script setup lang="ts">
import { ref } from "vue";
type Json = string | number | null | readonly Json[] | { [key: string]: Json };
const settings = ref<{ name: string; extra: Json }[]>([]);
const names = settings.value.map((each) => each.extra);
</script>
<template><p>{{ names.length }}</p></template>\n`;

const PAGE = `<template>
  <p>größe 😀</p><h1>{{ ${call("near", 45)} }}</h1>
  <p>{{ ${call("shown")} }}</p>
  <Badge
    :parts="${call("prop")}"
  />
  <i v-for="each in ${call("loop")}">{{ each }}</i>
</template>
<script setup lang="ts">
import Badge from "./Badge.vue";
import { words } from "./words";
</script>\n`.replaceAll("\n", "\r\n");

const VUE = {
  "Page.vue": PAGE,
  "Settings.vue": SETTINGS,
  "Badge.vue": `<script lang="ts">
import { words } from "./words";
export const first = ${call("first")};
</script>
<script setup lang="ts" generic="T">
defineProps<{ parts: T }>();
const second = ${call("second")};
</script>\n`,
  "Icon.vue": `<script lang="tsx">\nimport { words } from "./words";\nexport default () => <b>{${call("tsx")}.length}</b>;\n</script>\n`,
  "Plain.vue": `<script setup>\nimport { words } from "./words";\nconst plain = ${call("js")};\n</script>\n`,
};

testOn(BOTH_KINDS)(
  "on %s, a Vue project has the limit errors of vue-tsc, and those that it loses are hidden",
  async (compiler) => {
    const folder = vueApp(VUE, { allowJs: true, checkJs: true, jsxImportSource: "vue" });
    const expected = (await vueTscErrors(folder)).filter(({ code }) => code === "2589").map(({ place }) => place);
    expect(expected).toEqual(
      expect.arrayContaining([
        "Page.vue:3",
        "Settings.vue:5",
        "Badge.vue:3",
        "Badge.vue:7",
        "Icon.vue:3",
        "Plain.vue:3",
      ]),
    );
    const report = await json(folder, ["audit", "--fail-at", "90", ...using(installed(compiler))]);
    expect([report.exitCode, failing(report), report.unchecked]).toEqual([1, expected.sort(), []]);
    const atLimit = report.lines.filter(({ file, share }) => file === "Page.vue" && share === 1);
    expect(atLimit.map(({ line }) => line).sort()).toEqual([3, 5, 7]);
    expect(atLimit.find(({ line }) => line === 7).suppressed).toBeDefined();
    // The search for room has a fixed time, which a classic compiler on a busy machine may not keep to.
    const { room } = report.lines.find(({ file, line }) => file === "Page.vue" && line === 2);
    if (compiler === "typescript") expect(room).toMatchObject({ current: 45, deepest: 49 });
    expect(JSON.stringify(report)).not.toMatch(GENERATED);
  },
);

testOn(["nodenext", "bundler"])(
  "under %s, a script that imports a component gets its real type",
  async (moduleResolution) => {
    const files = {
      "Card.vue": `<script lang="ts">\nexport const title = "${times(60, () => "go", " ")}";\nexport default {};\n</script>\n`,
      "main.ts":
        'import { title } from "./Card.vue";\nimport { words } from "./words.js";\nexport const all = words(title);\n',
    };
    const options = { moduleResolution, module: moduleResolution === "bundler" ? "esnext" : "nodenext" };
    const report = await json(vueApp(files, options), ["audit"]);
    expect([failing(report), report.ordinaryErrors, report.checkedFiles]).toEqual([["main.ts:3"], 0, 3]);
  },
);

testOn(BOTH_KINDS)("on %s, a patch is in the component's own text, and vue-tsc accepts it", async (compiler) => {
  const folder = vueApp({ "Settings.vue": SETTINGS.replaceAll("\n", "\r\n") });
  const explanation = await json(folder, [
    "explain",
    "Settings.vue:5",
    "--patch",
    "fix.patch",
    ...using(installed(compiler)),
  ]);
  expect(explanation).toMatchObject({ trigger: { name: "readonly Json[]", file: "Settings.vue", line: 3 } });
  expect(JSON.stringify(explanation)).not.toMatch(GENERATED);
  await gitApply(folder, "-p1", "fix.patch");
  expect(await vueTscErrors(folder)).toEqual([]);
});

test("repro and bisect take a component's line", SWEEP, async () => {
  const folder = vueApp({ "Page.vue": PAGE, "Badge.vue": VUE["Badge.vue"] });
  const out = project();
  expect((await cli(folder, ["repro", "Page.vue:3", "--out", out])).exitCode).toBe(0);
  expect((await plainTsc("typescript-6", out)).codes).toContain(2589);
  const ends = ["--good", installed("typescript-5.9"), "--bad", installed("typescript-6")];
  expect((await cli(folder, ["bisect", "Page.vue:3", ...ends])).stderr).toContain("5.9.3: too deep (TS2589)");
});

const SVELTE_PAGE = `<script module lang="ts">
  import { words } from "./words";
  export const first = ${call("first")};
</script>
<script lang="ts" generics="T">
  let { item }: { item: T } = $props();
  const größe = ${call("near", 45)};
</script>
<h1>😀 {größe.length} {item}</h1>
<p>{${call("shown")}.length}</p>
{#each ${call("loop")} as each}
  <i title={${call("attribute")}[0]}>{each}</i>
{/each}\n`;

testOn(BOTH_KINDS)("on %s, a Svelte project has the limit errors of svelte-check", async (compiler) => {
  const folder = svelteApp({
    "Page.svelte": SVELTE_PAGE,
    "Windows.svelte": SVELTE_PAGE.replace(/first|shown|loop|attribute/g, "$&s").replaceAll("\n", "\r\n"),
  });
  const expected = await svelteCheckErrors(folder);
  expect(expected).toEqual(expect.arrayContaining(["Page.svelte:3", "Page.svelte:10", "Windows.svelte:10"]));
  const report = await json(folder, ["audit", ...using(installed(compiler))]);
  expect(failing(report)).toEqual(expected.sort());
  expect(JSON.stringify(report)).not.toMatch(GENERATED);
});

test("try grows a part in a Svelte component", SWEEP, async () => {
  const { results } = await json(svelteApp({ "Page.svelte": SVELTE_PAGE }), ["try", "Page.svelte:7"]);
  expect(results).toMatchObject([{ current: 45, deepest: 49 }]);
});

test(
  "a component that does not parse is unchecked, as are Astro's files and a content mapper's, and the others go on",
  SWEEP,
  async () => {
    const folder = vueApp({
      "Settings.vue": SETTINGS,
      "Tag.vue": "<template><div></template>",
      "Script.vue": '<script setup lang="ts">const = ;</script>',
      "page.astro": "---\n---",
      "notes.mdx": "# Notes",
      "node_modules/mapper/package.json": { name: "mapper", typescript: { contentMapper: { exec: ["absent"] } } },
    });
    const tsconfig = JSON.parse(read(folder, "tsconfig.json"));
    write(folder, { "tsconfig.json": { ...tsconfig, contentMappers: [{ package: "mapper", extensions: [".mdx"] }] } });
    const report = await json(folder, ["audit", ...using(installed("typescript"))]);
    expect(failing(report)).toEqual(["Settings.vue:5"]);
    expect(Object.fromEntries(report.unchecked.map(({ file, reason }) => [file, reason]))).toEqual({
      "Tag.vue": expect.stringContaining("does not parse"),
      "Script.vue": expect.stringContaining("does not parse"),
      "page.astro": expect.stringContaining("astro check"),
      "notes.mdx": expect.stringContaining("contentMappers"),
    });
  },
);

test("with no converter to be had, components are unchecked with the reason", SWEEP, async () => {
  const folder = app(["vue"], { "Settings.vue": SETTINGS });
  const report = await json(folder, ["audit", "--fail-at", "90"], offline());
  expect(report).toMatchObject({
    exitCode: 2,
    unchecked: [{ file: "Settings.vue", reason: expect.stringContaining("cannot be fetched") }],
  });
  expect((await cli(folder, ["explain", "Settings.vue:5"], offline())).stderr).toContain(
    "Settings.vue cannot be checked, as vue-tsc is not installed",
  );
});

const vueLimitErrors = async (folder) =>
  (await vueTscErrors(folder)).flatMap(({ code, place }) => (code === "2589" ? place : [])).sort();
const amendTsconfig = (folder, fields) =>
  write(folder, { "tsconfig.json": { ...JSON.parse(read(folder, "tsconfig.json")), ...fields } });
const vueScript = (word) =>
  `<script setup lang="ts">\nimport { words } from "./words";\nconst all = ${call(word)};\n</script>\n`;

test(
  "the files and lines of a Vue project are those of vue-tsc, whatever their extensions and line breaks",
  SWEEP,
  async () => {
    const folder = vueApp({
      "Native.nvue": vueScript("native"),
      "guide.md": `# Guide\n\n${vueScript("guide")}`,
      "Old.wxml": vueScript("overridden"),
      "Break.vue": `<template>\n  <p>a\u2028b {{ "c\u2029d" }}</p>\n  <p>{{ ${call("after")} }}</p>\n</template>\n${vueScript("script")}`,
      "base.json": { vueCompilerOptions: { extensions: [".wxml"], vitePressExtensions: [".md"] } },
    });
    amendTsconfig(folder, { extends: "./base.json", vueCompilerOptions: { extensions: [".vue", ".nvue"] } });
    const expected = await vueLimitErrors(folder);
    expect(expected).toEqual(["Break.vue:3", "Break.vue:7", "Native.nvue:3", "guide.md:5"]);
    const report = await json(folder, ["audit", "--fail-at", "90"]);
    expect([report.exitCode, failing(report), report.unchecked]).toEqual([1, expected, []]);
  },
);

test("a component is found through scripts that the tsconfig does not list", SWEEP, async () => {
  const folder = vueApp({
    "main.ts": '/// <reference path="./shims.d.ts" />\nimport "./router";\n',
    "shims.d.ts": 'declare module "*.vue";\n',
    "router/index.ts": 'export const page = () => import(/* webpackChunkName: "page" */ "../Page.vue");\n',
    "Page.vue": vueScript("page"),
  });
  amendTsconfig(folder, { files: ["main.ts"] });
  expect([await vueLimitErrors(folder), failing(await json(folder, ["audit"]))]).toEqual([
    ["Page.vue:3"],
    ["Page.vue:3"],
  ]);
});

testOn(BOTH_KINDS)("on %s, a content mapper that names no extensions keeps a gate from passing", async (compiler) => {
  const folder = app([], {
    "notes.mdx": "# Notes",
    "node_modules/mapper/package.json": {
      name: "mapper",
      typescript: { contentMapper: { exec: ["absent"], extensions: [".mdx"] } },
    },
  });
  amendTsconfig(folder, { contentMappers: [{ package: "mapper" }] });
  expect(await json(folder, ["audit", "--fail-at", "90", ...using(installed(compiler))])).toMatchObject({
    exitCode: 2,
    unchecked: [{ file: "notes.mdx" }],
  });
});

const svelteScript = (word, attributes, opening = "") =>
  `<script ${attributes}>${opening}\nimport { words } from "./words";\nconst all = ${call(word)};\n</script>\n`;

test("the scripts of a Svelte component that are checked are those that svelte-check checks", SWEEP, async () => {
  const folder = svelteApp({
    "Sample.svelte": `<!-- @component\n<script>\n// @ts-nocheck\n</script>\n-->\n${svelteScript("sample", 'lang="ts"')}`,
    "Typed.svelte": svelteScript("typed", 'type="text/typescript"'),
    "Second.svelte": svelteScript("second", "", "\n// A page.\n// @ts-check"),
    "Off.svelte": svelteScript("off", 'lang="ts"', "\n// A page.\n// @ts-nocheck"),
    "Plain.svelte": `<!-- <script lang="ts"></script> -->\n${svelteScript("plain", "")}`,
  });
  const expected = (await svelteCheckErrors(folder)).sort();
  expect(expected).toEqual(["Sample.svelte:8", "Second.svelte:5", "Typed.svelte:3"]);
  expect(failing(await json(folder, ["audit"]))).toEqual(expected);
});

test("a Svelte with no svelte-html.d.ts, as before 4.2, is checked", SWEEP, async () => {
  const entries = readdirSync(installed("svelte")).filter((name) => name !== "svelte-html.d.ts");
  const folder = app(["svelte2tsx"], { "Page.svelte": svelteScript("page", 'lang="ts"') });
  for (const name of entries)
    cpSync(path.join(installed("svelte"), name), path.join(folder, "node_modules/svelte", name), { recursive: true });
  const report = await json(folder, ["audit"]);
  expect([failing(report), report.unchecked]).toEqual([["Page.svelte:3"], []]);
});
