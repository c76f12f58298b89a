export const inSeconds = (seconds) => `${seconds.toPrecision(3)} s`;

export function row(work, measured, reference, ratio, { atLeast, atMost }) {
  const isMet = atLeast ? ratio >= atLeast : ratio <= atMost;
  const target = !atLeast && !atMost ? "" : `${atLeast ? `≥ ${atLeast}` : `≤ ${atMost}`}${isMet ? "" : ", missed"}`;
  console.log(`| ${[work, measured, reference, ratio.toFixed(2), target].join(" | ")} |`);
}
