// @vitest-environment node
import ts from "typescript";
import { expect, test } from "vitest";

const statements = {
  'page.arrangement.filter.search = "x"; page.arrangement.toggleSort("id", true); page.grid.lines.at(0)?.kind;': false,
  "page.serach;": true,
  'page.name = "x";': true,
  "page.arrangement.filter.search = 1;": true,
  "page.arrangement.toggleSort(1, true);": true,
  "page.arranged();": true,
  "const all: Views<Pages> = { TablePage: view, NoTables: view, RecordPage: view };": false,
  "const lacking: Views<Pages> = { TablePage: view };": true,
};

test("the type check rejects misuse of the generated bindings", { timeout: 60_000 }, () => {
  const path = `${import.meta.dirname}/misuse.ts`;
  const head =
    'import type { TablePage, WorkspacePage as Pages } from "./bindings.generated"; ' +
    'import type { Views } from "@kartei/mvvm/svelte"; declare const page: TablePage, view: never;';
  const options = { strict: true, skipLibCheck: true, types: [], module: ts.ModuleKind.Preserve };
  const host = ts.createCompilerHost(options);
  host.readFile = (file) =>
    file === path ? [head, ...Object.keys(statements)].join("\n") : ts.sys.readFile(file);

  const program = ts.createProgram([path], options, host);
  const source = program.getSourceFile(path);
  const lines = program
    .getSemanticDiagnostics(source)
    .map(({ start }) => source.getLineAndCharacterOfPosition(start).line);

  expect(Object.keys(statements).map((_, index) => lines.includes(index + 1))).toEqual(
    Object.values(statements),
  );
});
