/** The list of layouts. A layout that Rust has and this file lacks is a type error. */
import type { Views } from "@kartei/mvvm/svelte";
import Grid3x3 from "~icons/lucide/grid-3x3";
import LayoutGrid from "~icons/lucide/layout-grid";
import LayoutList from "~icons/lucide/layout-list";
import type { Layout, LayoutModel, TablePage } from "../bindings.generated";
import GalleryView from "../cards/GalleryView.svelte";
import ListView from "../cards/ListView.svelte";
import type { Option } from "../controls/menu";
import GridView from "../grid/GridView.svelte";

/** The name and the icon of each layout, in the order of the toolbar's switch. */
export const layouts: Record<Layout, Required<Option<Layout>>> = {
  grid: { value: "grid", label: "Grid", icon: Grid3x3 },
  list: { value: "list", label: "List", icon: LayoutList },
  gallery: { value: "gallery", label: "Gallery", icon: LayoutGrid },
};

/** The component that draws each layout's view-model. */
export const layoutViews: Views<LayoutModel, { page: TablePage }> = {
  Grid: GridView,
  List: ListView,
  Gallery: GalleryView,
};
