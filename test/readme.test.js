import { expect, test } from "vitest";
import { application } from "./helpers/application.js";
import { repository } from "./helpers/git.js";
import { project, ROOT, read, write } from "./helpers/project.js";
import { SWEEP } from "./helpers/sweep.js";
import { blocksIn, expectAsShown, guideApplication, isLikeShown, stepsIn } from "./helpers/transcripts.js";

const README = read(ROOT, "README.md");
const [catalogue, oneType, twoTypes, compare, check, audit, explain, ...others] = stepsIn(README);
const [TYPES] = blocksIn(README, "ts");

const PATHS = `type Less = [never, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9];

export type Paths<T, Depth extends number = 4> = [Depth] extends [never]
  ? never
  : { [K in keyof T & string]: T[K] extends object ? K | \`\${K}.\${Paths<T[K], Less[Depth]>}\` : K }[keyof T & string];
`;
const ORDERS = `import type { Paths } from "./paths";

interface Order { total: number; customer: Customer; replaces: Order }
interface Customer { name: string; lastOrder: Order; referrer: Customer }
type At<T, P> = P extends \`\${infer Key}.\${infer Rest}\` ? At<T[Key & keyof T], Rest> : T[P & keyof T];
type Filter<T> = { [P in Paths<T>]?: At<T, P> };

export const valuesOf = (filter: Filter<Order>) => Object.values(filter);
`;

const copy = (optional) => `export type Copy<T extends unknown[], Done extends unknown[] = []> = T extends [] ? Done
  : T extends [infer Head, ...infer Rest] ? Copy<Rest, [...Done, Head]>
  : number extends T["length"] ? [...Done, ...T]
  : T extends [(infer Head)?, ...infer Rest] ? Copy<Rest, [...Done, ${optional}]> : Done;
`;

const libraryFiles = (types) =>
  application({ "package.json": { name: "library", types: "dist/types.d.ts" }, "src/types.ts": types });

test("every output in the README has a test here, which lets only times differ", () => {
  expect(others).toEqual([]);
  expect(isLikeShown(compare.shown.replace("0.97 s", "12.5 s"), compare.shown)).toBe(true);
  expect(isLikeShown(compare.shown.replace("6,241", "6,242"), compare.shown)).toBe(false);
});

test("the catalogue", SWEEP, () => expectAsShown(project(), catalogue));

test("the limit of one type", () => expectAsShown(guideApplication(), oneType));

test("a naive type and its accumulator", () => expectAsShown(project(libraryFiles(TYPES)), twoTypes));

test("the gate for an application", async () => {
  const folder = await repository(application({ "src/paths.ts": PATHS, "src/orders.ts": ORDERS }));
  write(folder, { "src/paths.ts": PATHS.replace("number = 4", "number = 9") });
  await expectAsShown(folder, compare);
});

test("the gate for a library", async () => {
  const quickSplit = TYPES.replace(/^export type Split<S> = .*/, "export type Split<S> = SplitOnto<S>;");
  const folder = await repository(libraryFiles(quickSplit + copy("Head?")));
  write(folder, { "src/types.ts": TYPES + copy("Head") });
  await expectAsShown(folder, check);
});

test("a line that fails", SWEEP, async () => {
  const folder = guideApplication();
  await expectAsShown(folder, audit);
  await expectAsShown(folder, explain);
});
