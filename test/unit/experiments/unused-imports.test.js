import { expect, test } from "vitest";
import { withoutUnusedImports } from "../../../src/experiments/unused-imports.ts";
import { FILE, LINE } from "../../helpers/fake-line.js";

/** The text once `Old` in its code has become `New`. `added` goes after the last name in the import's braces. */
function edited(declaration, code, added) {
  const text = `${declaration}\n${code}`;
  const specifiers = [...declaration.matchAll(/\w+(?= *,| *\n? *\}| from)/g)].map(({ 0: name, index: start }) => {
    const span = { start, end: start + name.length };
    return {
      kind: "ImportSpecifier",
      ...span,
      children: [{ kind: "Identifier", role: "name", ...span, children: [] }],
    };
  });
  const imports = [{ kind: "ImportDeclaration", start: 0, end: declaration.length, children: specifiers }];
  const line = LINE.with({ code: { ...LINE.code, files: { [FILE]: { text, imports, statements: [] } } } });
  const start = text.indexOf("Old", declaration.length);
  const { end } = specifiers.at(-1);
  const edits = [
    { file: FILE, start, end: start + 3, text: "New" },
    ...(added ? [{ file: FILE, start: end, end, text: added }] : []),
  ];
  return line.patchOf(withoutUnusedImports(line, edits))[FILE];
}

test.each([
  ['import { Old } from "a";', ""],
  ['import type Old from "a";', ""],
  ['import * as Old from "a";', ""],
  ['import type { Kept, Old } from "a";', 'import type { Kept } from "a";\n'],
  ["import { type Old, Kept } from 'a'", "import { Kept } from 'a'\n"],
  ['import Old, { Kept } from "a";', 'import { Kept } from "a";\n'],
  ['import Kept, { Other as Old } from "a";', 'import Kept from "a";\n'],
  ['import {\n  Kept,\n  Old,\n} from "a";', 'import {\n  Kept,\n} from "a";\n'],
  ['import { NeverUsed, Old } from "a";', 'import { NeverUsed } from "a";\n'],
])("%j loses the name that is no longer used", (declaration, left) => {
  expect(edited(declaration, "let a: Old | Kept;")).toBe(`${left}let a: New | Kept;`);
});

test("a name that is still used stays, and a property of that name is no use", () => {
  expect(edited('import { Old } from "a";', "f(Old, ...Old);")).toBe('import { Old } from "a";\nf(New, ...Old);');
  expect(edited('import { Old } from "a";', "f(Old, b.Old);")).toBe("f(New, b.Old);");
});

test("a name that the edits add to the same import stays", () => {
  expect(edited('import { Old } from "a";', "let a: Old;", ", type New")).toBe(
    'import { type New } from "a";\nlet a: New;',
  );
});
