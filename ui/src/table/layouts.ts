import { Grid3x3, LayoutGrid, LayoutList } from "@lucide/svelte";
import type { Layout } from "../bindings.generated";
import type { Option } from "../controls/menu";

export const layouts: Record<Layout, Required<Option<Layout>>> = {
  grid: { value: "grid", label: "Grid", icon: Grid3x3 },
  list: { value: "list", label: "List", icon: LayoutList },
  gallery: { value: "gallery", label: "Gallery", icon: LayoutGrid },
};
