import { expect, test } from "vitest";
import { columnsWithin, edgesOf, lineAt, lineTop, offsetShowing, VerticalScale } from "./geometry";

const ROW_HEIGHT = 32;

test.each([100, 250_000, 1_000_000, 10_000_000])(
  "the scrollbar reaches both ends of %i rows",
  (rows) => {
    const scale = new VerticalScale(rows * ROW_HEIGHT, 700);
    expect(scale.spacer).toBeLessThanOrEqual(8_000_000);
    expect(scale.toOffset(0)).toBe(0);
    expect(scale.toOffset(scale.spacer - 700)).toBe(rows * ROW_HEIGHT - 700);
    expect(scale.toOffset(scale.toScrollTop(1234))).toBe(1234);
  },
);

test("only the columns in sight are listed", () => {
  const edges = edgesOf([100, 50, 200, 100]);
  expect(columnsWithin(edges, -10, 120)).toEqual([0, 2]);
  expect(columnsWithin(edges, 150, 350)).toEqual([2, 3]);
  expect(columnsWithin(edges, 360, 9000)).toEqual([3, 4]);
});

test("revealing scrolls no further than it must", () => {
  expect(offsetShowing(100, 300, 150, 200)).toBe(100);
  expect(offsetShowing(100, 300, 50, 90)).toBe(50);
  expect(offsetShowing(100, 300, 380, 450)).toBe(150);
  expect(offsetShowing(100, 300, 380, 900)).toBe(380);
});

test("details push down the lines below them, and belong to their own", () => {
  const expanded = { line: 2, height: 100 };
  expect([2, 3].map((line) => lineTop(line, ROW_HEIGHT, expanded))).toEqual([64, 196]);
  expect([63, 64, 195, 196].map((offset) => lineAt(offset, ROW_HEIGHT, expanded))).toEqual([
    1, 2, 2, 3,
  ]);
});
