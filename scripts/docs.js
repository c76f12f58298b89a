// Rewrites the table in docs/catalogue.md and the README's plot from a saved report of the catalogue.
import { fileURLToPath } from "node:url";
import { COLOURS } from "../dist/formats/html-assets.js";
import { costPlot, swatch } from "../dist/formats/plots.js";
import { readReport } from "../dist/formats/read.js";
import { limitText } from "../dist/model/outcomes.js";
import { resultId } from "../dist/model/results.js";
import { groupBy } from "../dist/support/collections.js";
import { readText, writeText } from "../dist/support/files.js";

const inDocs = (name) => fileURLToPath(new URL(`../docs/${name}`, import.meta.url));
const { results } = readReport(process.argv[2]);

/** Names a compiler only where the limit changes. */
function history(ofVariant) {
  const supported = ofVariant.filter(({ failure }) => failure?.outcome !== "unsupported");
  const limits = supported.map(({ deepest, failure }) =>
    limitText(deepest, failure?.outcome).replace(/ too deep$/, ""),
  );
  return supported
    .flatMap(({ compiler }, index) =>
      limits[index] === limits[index - 1] ? [] : `**${compiler.split(".", 2).join(".")}** ${limits[index]}`,
    )
    .join(" → ");
}

function writeTable() {
  const rows = [...groupBy(results, resultId)].map(([id, ofVariant]) => `| ${id} | ${history(ofVariant)} |\n`);
  const head = "| Variant | Limit, from each version on |\n| --- | --- |\n";
  const page = readText(inDocs("catalogue.md"));
  writeText(inDocs("catalogue.md"), page.slice(0, page.indexOf(head)) + head + rows.join(""));
}

function writePlot() {
  const plotted = results.filter(({ pattern, compiler }) => pattern === "reverse-tuple" && compiler.startsWith("6.0"));
  const variants = plotted.map(({ variant }) => variant);
  const key = variants.map(
    (name, index) =>
      `<g transform="translate(${20 + index * 125},10)">${swatch(index)}<text x="52" y="11">${name}</text></g>`,
  );
  writeText(
    inDocs("reverse-tuple.svg"),
    `<svg xmlns="http://www.w3.org/2000/svg" width="560" viewBox="0 0 440 312" font-family="sans-serif" font-size="12">
<style>${COLOURS} svg { color: var(--ink); fill: currentColor; }</style>
<rect width="440" height="312" rx="6" fill="var(--page)"/>
${key.join("\n")}
<g transform="translate(0,30)">${costPlot(plotted, variants)}</g>
</svg>\n`,
  );
}

writeTable();
writePlot();
