import type { Explanation } from "../model/explanation.js";
import { toMarkdown } from "./document-markdown.js";
import { explanationBlocks } from "./explanation-blocks.js";
import { headingOf } from "./explanation-text.js";

export const render = (explanation: Explanation): string =>
  toMarkdown(headingOf(explanation), explanationBlocks(explanation, true));
