export type LimitOutcome = "too-deep" | "circular" | "too-complex";

const LIMIT_CODES: [LimitOutcome, number[]][] = [
  ["too-deep", [2589, 2321, 5114, 5115]],
  ["circular", [2456, 2615, 2310, 2313, 2502, 2506, 2577, 2716, 4109, 4110, 7022, 7023, 7024]],
  ["too-complex", [2590, 2799, 2800, 2859, 7056]],
];

interface Message {
  code: number;
  message: string;
}

export function outcomeOfCode(code: number): LimitOutcome | undefined {
  return LIMIT_CODES.find(([, codes]) => codes.includes(code))?.[0];
}

/** The limit that a diagnostic reports, itself or in its message chain. */
export function limitIn(
  diagnostic: Message & { nested: Message[] },
): (Message & { outcome: LimitOutcome }) | undefined {
  for (const { code, message } of [diagnostic, ...diagnostic.nested]) {
    const outcome = outcomeOfCode(code);
    if (outcome) return { outcome, code, message };
  }
  return undefined;
}
