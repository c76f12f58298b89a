import { describe, test } from "vitest";

/** `npm test` leaves out what has this tag, and `npm run test:sweep` runs it. */
export const SWEEP = { tags: ["sweep"] };

const sampled =
  (define) =>
  (rows, kept = 1) =>
  (name, body) => {
    define.each(rows.slice(0, -kept))(name, SWEEP, body);
    define.each(rows.slice(-kept))(name, body);
  };

/** Like `test.each`, for compilers or like inputs. All but the last `kept` rows belong to the sweep. */
export const testOn = sampled(test);
export const describeOn = sampled(describe);
