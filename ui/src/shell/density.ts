import { createContext } from "svelte";
import type { Density } from "../bindings.generated";

export const rowHeights: Record<Density, number> = { compact: 26, regular: 32, roomy: 40 };

/** The height of a grid's row, which follows the settings. */
export const [getRowHeight, setRowHeight] = createContext<() => number>();
