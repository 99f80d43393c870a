<!-- @component The menu for how many records a page has, and the buttons that turn the pages. -->
<script lang="ts">
  import ChevronDown from "~icons/lucide/chevron-down";
  import type { TablePage } from "../bindings.generated";
  import type { MenuSections } from "../controls/menu";
  import Menu from "../controls/Menu.svelte";
  import Pager from "../controls/Pager.svelte";

  /** The size `null` puts all records on one page. */
  const PAGE_SIZES = [null, 10, 25, 50, 100, 500];

  const { page }: { page: TablePage } = $props();
  const { pageSize, setPageSize } = $derived(page.arrangement);

  function sizeLabel(size: number | null): string {
    return size ? `${size} per page` : "All on one page";
  }

  function sizeMenu(): MenuSections {
    const entries = PAGE_SIZES.map((size) => ({
      label: sizeLabel(size),
      isChecked: size === pageSize,
      run: () => setPageSize(size),
    }));
    return [entries];
  }
</script>

<div>
  <Menu label="Page size: {sizeLabel(pageSize)}" class="button" align="end" sections={sizeMenu}>
    {#if pageSize}
      {pageSize}<span class="wide">per page</span>
    {:else}
      {sizeLabel(null)}
    {/if}<ChevronDown />
  </Menu>
  {#if page.grid.pager}
    <Pager {...page.grid.pager} showsFirstAndLast onpagechange={page.grid.turnTo} />
  {/if}
</div>

<style>
  div {
    display: flex;
    --control-height: 24px;
  }

  @media (width < 700px) {
    .wide {
      display: none;
    }
  }
</style>
