import type { Result } from "../../model/report.js";
import { resultId } from "../../model/results.js";
import type { Omissions } from "../probe-source.js";

/** Says where a result was seen less fully than usual, or stopped in its comparison. */
export function probeWarnings(result: Result, omissions: Map<number, Omissions>): string[] {
  const { compiler, failure, deepest } = result;
  const id = resultId(result);
  const firstWithout = (helper: keyof Omissions): number =>
    Math.min(...[...omissions].filter(([, omit]) => omit[helper] !== undefined).map(([depth]) => depth));
  const [unread, uncompared] = [firstWithout("readingFrom"), firstWithout("comparison")];
  const advice =
    result.pattern === "try" ? "Leave out --equals to see the type's own limit." : "Compare a leaf, through `path`.";
  return [
    unread <= deepest &&
      `${id} compiles on ${compiler}, but from about depth ${unread} that compiler cannot read such a result level by level, so its lazy parts are untested.`,
    uncompared <= deepest &&
      `${id} compiles on ${compiler}, but from about depth ${uncompared} \`equals\` itself is too much for that compiler to evaluate or compare, so from there it is unverified.`,
    failure?.outcome === "too-deep" &&
      failure.stage === "comparison" &&
      `${id} stopped while its result was compared with \`equals\`. ${advice}`,
  ].filter((warning) => warning !== false);
}
