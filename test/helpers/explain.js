import { expect } from "vitest";
import { application } from "./application.js";
import { gitApply, json, plainTsc, using } from "./cli.js";
import { project } from "./project.js";

/** A classic compiler, and the one that `npm test` keeps. */
export const BOTH_KINDS = ["typescript-6", "typescript"];

export const explain = (folder, place, ...args) => json(folder, ["explain", place, ...args]);

/** Gives the explanation, once plain tsc has failed without its patch and passed with it. */
export async function mended(files, place, options, compiler = "typescript") {
  const folder = project(application(files, options));
  expect((await plainTsc(compiler, folder)).failed).toBe(true);
  const explanation = await explain(folder, place, "--patch", "fix.patch", ...using(compiler));
  await gitApply(folder, "-p1", "fix.patch");
  expect((await plainTsc(compiler, folder)).output).toBe("");
  return { ...explanation, why: explanation.why.join(" ") };
}
