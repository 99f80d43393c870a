import Grid3x3 from "~icons/lucide/grid-3x3";
import LayoutGrid from "~icons/lucide/layout-grid";
import LayoutList from "~icons/lucide/layout-list";
import type { Layout } from "../bindings.generated";
import type { Option } from "../controls/menu";

/** The name and the icon of each layout, in the order of the toolbar's switch. */
export const layouts: Record<Layout, Required<Option<Layout>>> = {
  grid: { value: "grid", label: "Grid", icon: Grid3x3 },
  list: { value: "list", label: "List", icon: LayoutList },
  gallery: { value: "gallery", label: "Gallery", icon: LayoutGrid },
};
