import { expect, test } from "vitest";
import { VerticalScale } from "./vertical-scale";

const ROW_HEIGHT = 32;
const VIEWPORT_HEIGHT = 700;

test.each([100, 250_000, 1_000_000, 10_000_000])(
  "the scrollbar reaches both ends of %i rows",
  (rows) => {
    const contentHeight = rows * ROW_HEIGHT;
    const scale = new VerticalScale(contentHeight, VIEWPORT_HEIGHT);
    const maxScrollTop = scale.spacerHeight - VIEWPORT_HEIGHT;

    expect(scale.spacerHeight).toBeLessThanOrEqual(8_000_000);
    expect(scale.toOffset(0)).toBe(0);
    expect(scale.toOffset(maxScrollTop)).toBe(contentHeight - VIEWPORT_HEIGHT);
    expect(scale.toOffset(scale.toScrollTop(1234))).toBe(1234);
  },
);
