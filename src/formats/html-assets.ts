export const COLOURS = `
:root { color-scheme: light dark; --page: #fff; --ink: #1b1f24; --quiet: #59636e; --rule: #d5dae0; --good: #116329;
  --limit: #7d4e00; --bad: #b4232c; --series-0: #0069a8; --series-1: #c25200; --series-2: #00805c;
  --series-3: #a6477f; --series-4: #7a6a00; --series-5: #555; }
@media (prefers-color-scheme: dark) {
  :root { --page: #12161b; --ink: #e4e9ee; --quiet: #9aa5b1; --rule: #343c46; --good: #62d07e; --limit: #e6b84d;
    --bad: #ff8f88; --series-0: #5fb8f0; --series-1: #ff9d52; --series-2: #45d1a6; --series-3: #ec9acb;
    --series-4: #e3d654; --series-5: #c2c2c2; }
}`;

export const STYLE = `${COLOURS}
body { background: var(--page); color: var(--ink); font: 15px/1.45 system-ui, sans-serif; margin: 0 auto;
  max-width: 72rem; padding: 1rem; overflow-wrap: anywhere; }
h1 { font-size: 1.5rem; } h2 { font-size: 1.15rem; margin: 1.8rem 0 .5rem; } h3 { font-size: 1.1rem; margin: 0; }
input { font: inherit; padding: .4rem .6rem; width: 20rem; max-width: 100%; box-sizing: border-box; }
.scroll { overflow-x: auto; margin: 1rem 0; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; white-space: nowrap; }
th[scope] { padding-top: 1rem; white-space: normal; }
th, td { padding: .25rem .7rem; text-align: left; border-bottom: 1px solid var(--rule); }
.numeric { text-align: right; }
.good { color: var(--good); } .limit { color: var(--limit); } .bad { color: var(--bad); }
.quiet, dl, figcaption { color: var(--quiet); }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 0 1rem; font-size: .9rem; } dd { margin: 0; }
pre { overflow-x: auto; font-size: .8rem; padding: .6rem; border: 1px solid var(--rule); }
.figures { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(24rem, 100%), 1fr)); gap: 0 2rem; }
.variants { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(20rem, 100%), 1fr)); gap: .5rem 1rem; }
.variant { min-width: 0; } .variant p { font-size: .85rem; margin: .3rem 0; }
.variant pre { margin: .3rem 0; white-space: pre-wrap; overflow-wrap: break-word; }
h4 { margin: .4rem 0 0; } h4 span { font-weight: normal; margin-left: .4rem; white-space: nowrap; }
h4 svg { vertical-align: middle; margin-right: .3rem; }
section { border-top: 1px solid var(--rule); padding: 1rem 0; } section > p { margin: .2rem 0; }
.figures > div { min-width: 0; } .figures pre { white-space: pre-wrap; }
figure { margin: .4rem 0; } figure svg { width: 100%; max-width: 34rem; height: auto; overflow: visible; }
.ranked { overflow-x: auto; } .ranked svg { min-width: 44rem; max-width: 60rem; }
figcaption { font-size: .85rem; }
input::placeholder { color: var(--quiet); }
@media (max-width: 40rem) { table { font-size: .8rem; } th, td { padding: .25rem .35rem; } }
[hidden] { display: none; }`;

export const SCRIPT = `
const filter = document.querySelector("#filter");
filter.addEventListener("input", () => {
  const words = filter.value.toLowerCase().split(/\\s+/);
  const matches = (text) => words.every((word) => text.toLowerCase().includes(word));
  // The table of a single pattern has no column for its name.
  const patterns = document.querySelectorAll("section > h3");
  const single = patterns.length === 1 ? patterns[0].textContent + "/" : "";
  for (const table of document.querySelectorAll("table")) {
    // A table of depths has its pattern and variants in its headings.
    const about = table.querySelector("th.numeric:first-child") ? table.parentNode.previousElementSibling.textContent + table.tHead.textContent : single;
    for (const body of table.tBodies) {
      const rows = [...body.rows].filter((row) => row.querySelector("td"));
      for (const row of rows) row.hidden = !matches(about + [...row.cells].map((cell) => cell.textContent).join("/"));
      body.hidden = rows.every((row) => row.hidden);
    }
  }
  for (const section of document.querySelectorAll("section")) section.hidden = !JSON.parse(section.dataset.rows).some(matches);
});`;
