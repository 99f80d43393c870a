// @vitest-environment node
import ts from "typescript";
import { expect, test } from "vitest";

const DECLARATIONS = [
  'import type { TablePage, WorkspacePage as Pages } from "./bindings.generated";',
  'import type { Views } from "@kartei/mvvm/svelte";',
  "declare const page: TablePage, view: never;",
];

const CORRECT_USES = [
  'page.arrangement.filter.search = "x";',
  'page.arrangement.toggleSort("id", true);',
  "page.grid.lines.at(0)?.kind;",
  "const all: Views<Pages> = { TablePage: view, NoTables: view, RecordPage: view };",
];

const MISUSES = [
  "page.serach;",
  'page.name = "x";',
  "page.arrangement.filter.search = 1;",
  "page.arrangement.toggleSort(1, true);",
  "page.arranged();",
  "const lacking: Views<Pages> = { TablePage: view };",
];

/** Type-checks `lines` as a file beside the bindings, and returns the lines that have errors. */
function linesWithTypeErrors(lines: string[]): string[] {
  const path = `${import.meta.dirname}/misuse.ts`;
  const options = { strict: true, skipLibCheck: true, types: [], module: ts.ModuleKind.Preserve };
  const host = ts.createCompilerHost(options);
  host.readFile = (file) => (file === path ? lines.join("\n") : ts.sys.readFile(file));

  const program = ts.createProgram([path], options, host);
  const source = program.getSourceFile(path);
  const errorLines = program
    .getSemanticDiagnostics(source)
    .map(({ start }) => source.getLineAndCharacterOfPosition(start).line);
  return lines.filter((_, index) => errorLines.includes(index));
}

test("the type check rejects misuse of the generated bindings", { timeout: 60_000 }, () => {
  expect(linesWithTypeErrors([...DECLARATIONS, ...CORRECT_USES, ...MISUSES])).toEqual(MISUSES);
});
