import { createHash } from "node:crypto";

/** Choices that depend on the seed alone. */
export function randomFor(seed) {
  let draws = 0;
  function below(count) {
    draws += 1;
    return createHash("sha1").update(`${seed} ${draws}`).digest().readUInt32BE() % count;
  }
  return {
    below,
    pick: (items) => items[below(Math.max(1, items.length))],
    chance: (percent) => below(100) < percent,
    /** Every line has a name of its own, by which the oracle knows an error wherever the line has moved. */
    name: (stem) => `${stem}${draws}x${below(1000)}`,
  };
}
