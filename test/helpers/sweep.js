import { describe, test } from "vitest";

/** `npm test` leaves out what has this tag, and `npm run test:sweep` runs it. */
export const SWEEP = { tags: ["sweep"] };

const onEach = (define) => (compilers) => (name, body) => {
  for (const [index, compiler] of compilers.entries())
    define(name.replace("%s", compiler), index === compilers.length - 1 ? {} : SWEEP, () => body(compiler));
};

/** Like `test.each` over compilers. All but the last belong to the sweep. */
export const testOn = onEach(test);
export const describeOn = onEach(describe);
