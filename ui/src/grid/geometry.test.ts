import { expect, test } from "vitest";
import { columnEdges, columnsWithin, lineAt, lineTop, offsetShowing } from "./geometry";

const ROW_HEIGHT = 32;

test("only the columns in sight are listed", () => {
  const edges = columnEdges([100, 50, 200, 100]);
  expect(columnsWithin(edges, -10, 120)).toEqual({ start: 0, end: 2 });
  expect(columnsWithin(edges, 150, 350)).toEqual({ start: 2, end: 3 });
  expect(columnsWithin(edges, 360, 9000)).toEqual({ start: 3, end: 4 });
});

test("revealing scrolls no further than it must", () => {
  expect(offsetShowing(100, 300, 150, 200)).toBe(100);
  expect(offsetShowing(100, 300, 50, 90)).toBe(50);
  expect(offsetShowing(100, 300, 380, 450)).toBe(150);
  expect(offsetShowing(100, 300, 380, 900)).toBe(380);
});

test("details push down the lines below them, and belong to their own line", () => {
  const expanded = { line: 2, height: 100 };
  expect(lineTop(2, ROW_HEIGHT, expanded)).toBe(64);
  expect(lineTop(3, ROW_HEIGHT, expanded)).toBe(196);

  expect(lineAt(63, ROW_HEIGHT, expanded)).toBe(1);
  expect(lineAt(64, ROW_HEIGHT, expanded)).toBe(2);
  expect(lineAt(195, ROW_HEIGHT, expanded)).toBe(2);
  expect(lineAt(196, ROW_HEIGHT, expanded)).toBe(3);
});
