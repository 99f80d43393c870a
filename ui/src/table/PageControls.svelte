<script lang="ts">
  import ChevronDown from "~icons/lucide/chevron-down";
  import type { TablePage } from "../bindings.generated";
  import Menu from "../controls/Menu.svelte";
  import Pager from "../controls/Pager.svelte";

  const SIZES = [null, 10, 25, 50, 100, 500];

  const { page }: { page: TablePage } = $props();
  const { pageSize, setPageSize } = $derived(page.arrangement);

  const describe = (size: number | null): string => (size ? `${size} per page` : "All on one page");
</script>

<div>
  <Menu
    label="Page size: {describe(pageSize)}"
    class="button"
    align="end"
    sections={() => [
      SIZES.map((size) => ({
        label: describe(size),
        isChecked: size === pageSize,
        run: () => setPageSize(size),
      })),
    ]}
  >
    {#if pageSize}{pageSize}<span class="wide">per page</span>{:else}{describe(
        null,
      )}{/if}<ChevronDown />
  </Menu>
  {#if page.grid.pager}<Pager
      {...page.grid.pager}
      showsFirstAndLast
      onpagechange={page.grid.turnTo}
    />{/if}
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
