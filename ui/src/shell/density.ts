import { createContext } from "svelte";
import type { Density } from "../bindings.generated";

/** The height of a grid's row, in pixels, for each density in the settings. */
export const rowHeights: Record<Density, number> = { compact: 26, regular: 32, roomy: 40 };

/**
 * The current row height, which the shell provides to all views. The context holds a function so
 * that views react to changes: `const rowHeight = $derived.by(getRowHeight())`.
 */
export const [getRowHeight, setRowHeight] = createContext<() => number>();
