import type { Explanation } from "../model/explanation.js";
import { heading } from "./document.js";
import { toText } from "./document-text.js";
import { explanationBlocks, WIDTH } from "./explanation-blocks.js";
import { headingOf } from "./explanation-text.js";
import type { View } from "./view.js";

/** The heading stays on one line, for a script to read. */
export function render(explanation: Explanation, { colour }: View): string {
  const title = toText([[heading(headingOf(explanation))]], { colour });
  const body = toText(explanationBlocks(explanation, false), { colour, width: WIDTH });
  return body ? `${title}\n${body}` : title;
}
