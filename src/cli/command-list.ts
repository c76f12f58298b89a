// What `--help` says of each command, in the order of the README.

export interface CommandEntry {
  /** Also the name of its file in `commands/`. */
  name: string;
  args: string;
  /** The heading that it is listed under. */
  group: string;
  summary: string;
  /** Opens the command's own help. */
  description: string;
  examples: [purpose: string, args: string][];
  /** Its page in `docs/`. */
  page: string;
}

const LIMITS = "See the limits of types:";
const VARIANTS = "Compare a naive type with its accumulator (or give both to try):";
const GATES = "Gate an upgrade or a pull request in CI:";
const LINES = "When a line fails or is slow:";
const OTHERS = "Other commands:";

export const COMMANDS: CommandEntry[] = [
  {
    name: "run",
    args: "[paths...]",
    group: LIMITS,
    summary: "measure your pattern files, or else the built-in catalogue (the default command)",
    description:
      "Measure how deep each variant of a pattern goes. A pattern is a file, NAME.recurse.ts, with one or more ways to write a type, its variants. If the project has none, the built-in catalogue is measured.",
    examples: [
      ["Two compilers side by side", "--builtin --filter reverse-tuple --ts 4.4 --ts 7.1"],
      ["A pattern of your own, with plots", "split.recurse.ts --output report.html"],
    ],
    page: "commands.md",
  },
  {
    name: "try",
    args: "<target...>",
    group: LIMITS,
    summary: "how deep does this type go? How much more will this FILE:LINE take?",
    description:
      "Measure how deep a type goes, with an Input as its argument. Several types are also compared, to see whether they give the same results. With FILE:LINE, measure how much more that line will take.",
    examples: [
      ["One type of a package", 'try "CamelCase<Input.Words>" --from type-fest'],
      ["A naive type and its accumulator", 'try "Split<Input.Path>" "SplitOnto<Input.Path>" --from src/types.ts'],
      ["The result and the cost for a type of your own", 'try "DeepPartial<User>" --from src/types.ts'],
      ["A line of your project, on two compilers", "try src/app.ts:9 --ts 5.9 --ts 7.1"],
    ],
    page: "try.md",
  },
  {
    name: "scan",
    args: "[modules...]",
    group: LIMITS,
    summary: "which of this library's types gives out first?",
    description:
      "Find the recursive types that a package or a file exports, and the functions that lead to one, measure each, and list the shallowest first. With no argument, scan the package in this folder.",
    examples: [
      ["An installed package", "scan type-fest"],
      ["Your own library, saved as a pattern for baseline and check", "scan --save library"],
    ],
    page: "scan.md",
  },
  {
    name: "init",
    args: "[name]",
    group: VARIANTS,
    summary: "write a pattern file to start from, which has both",
    description:
      "Write NAME.recurse.ts and NAME.types.ts: a pattern that compares a naive type with its accumulator. Put your own types in their place. The default name is example.",
    examples: [["Write split.recurse.ts and split.types.ts", "init split"]],
    page: "patterns.md",
  },
  {
    name: "list",
    args: "[paths...]",
    group: VARIANTS,
    summary: "show the patterns and their variants",
    description: "Show the patterns that run would measure, and their variants.",
    examples: [["What the built-in catalogue has", "list --builtin"]],
    page: "commands.md",
  },
  {
    name: "compare",
    args: "[paths...]",
    group: GATES,
    summary: "for an application: what does this branch, compiler or release do to it?",
    description:
      "Check the project before and after a change, and name the cause of what differs. The exit status is 1 if the change brings new errors, makes untouched code costlier, or adds code that costs out of all proportion. Paths are tsconfig files or their folders.",
    examples: [
      ["This branch", "compare --base main"],
      ["A new compiler, with the edit that the tsconfig needs", "compare --ts 7.1 --patch upgrade.patch"],
      ["A new release of a package", "compare --with zod@4"],
      ["This branch, where types are generated", 'compare --base main --prepare "npm run codegen"'],
    ],
    page: "compare.md",
  },
  {
    name: "baseline",
    args: "[paths...]",
    group: GATES,
    summary: "for a library: record the limits, results and cost of its types",
    description:
      "Record how deep the types in your pattern files go, what they give and what they cost, for check to compare with. Commit the file that it writes.",
    examples: [
      ["First, write a pattern file for your library", "scan --save library"],
      ["Record it on each compiler that you support", "baseline --ts 5.9 --ts 7.1"],
    ],
    page: "baselines.md",
  },
  {
    name: "check",
    args: "[paths...]",
    group: GATES,
    summary: "for a library: fail if a type is shallower, costlier or different",
    description:
      "Compare your recursive types with those of a git revision (--base), a recorded baseline, or another compiler. The exit status is 1 if one has become shallower or costlier, or gives another result. Paths are pattern files, or with --base also modules.",
    examples: [
      ["What a branch does to your exports, with nothing to set up", "check --base main"],
      ["Your pattern files against the file that baseline wrote", "check"],
      ["The coming compiler against today's, with no baseline", "check --against latest --ts next"],
    ],
    page: "check.md",
  },
  {
    name: "audit",
    args: "[paths...]",
    group: LINES,
    summary: "which lines of my project are near a limit, or slow?",
    description:
      "Check the project once, and list the lines that are nearest to a limit of the compiler and those that cost the most. Paths are tsconfig files or their folders.",
    examples: [
      ["The project in this folder, with a page to explore", "audit --output audit.html"],
      ["In CI, fail for a line at 90% of a limit", "audit --fail-at 90"],
    ],
    page: "audit.md",
  },
  {
    name: "explain",
    args: "[target...]",
    group: LINES,
    summary: "why is this FILE:LINE or type failing or slow, and what do I write instead?",
    description:
      "Find what makes a line or a type fail or be slow, and a fix that your compiler accepts. Your files are not changed.",
    examples: [
      ["A line, with the fix saved for git apply", "explain src/app.ts:7 --patch fix.patch"],
      ["A type", 'explain "Split<Input.Path>" --from src/types.ts'],
    ],
    page: "explain.md",
  },
  {
    name: "bisect",
    args: "[target...]",
    group: LINES,
    summary: "find the release where a line breaks or slows, or a limit changes",
    description: "Find the release of the compiler, or of a package, in which a FILE:LINE or a type changes.",
    examples: [
      ["Among compilers", "bisect src/app.ts:7 --good 5.3 --bad 5.9"],
      ["Among the releases of a package", "bisect src/app.ts:7 --package type-fest"],
    ],
    page: "bisect.md",
  },
  {
    name: "repro",
    args: "[target...]",
    group: LINES,
    summary: "write a small project for a bug report",
    description:
      "Write a folder in which plain tsc fails as it does on your FILE:LINE or type. It holds copies of your files, so look through it before you publish it.",
    examples: [["A line, made as small as possible", "repro src/app.ts:7 --minimize --out repro"]],
    page: "repro.md",
  },
  {
    name: "report",
    args: "<json...>",
    group: OTHERS,
    summary: "merge saved JSON files, and print them in any format",
    description: "Merge reports, audits or comparisons that were saved as JSON, and print them in any format.",
    examples: [["The shards of a CI matrix as one page", "report shard-1.json shard-2.json --output report.html"]],
    page: "commands.md",
  },
  {
    name: "compilers",
    args: "[action]",
    group: OTHERS,
    summary: "list the cache of fetched compilers, or clear it",
    description: "List the compilers that --ts has fetched. The action is list, which is the default, or clear.",
    examples: [["Empty the cache", "compilers clear"]],
    page: "commands.md",
  },
];
