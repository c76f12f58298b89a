import type { ComparisonReport } from "../model/comparison.js";
import { comparisonBlocks } from "./compare-text.js";
import { toText } from "./document-text.js";
import type { View } from "./view.js";

export const render = (report: ComparisonReport, { colour }: View): string =>
  toText(comparisonBlocks(report), { colour });
