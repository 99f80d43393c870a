<!--
  @component
  A column's header: its name, which sorts on a click, marks for how it is sorted, filtered and
  grouped, the field's menu, and a handle to resize the column.
-->
<script lang="ts">
  import ArrowDown from "~icons/lucide/arrow-down";
  import ArrowUp from "~icons/lucide/arrow-up";
  import ChevronDown from "~icons/lucide/chevron-down";
  import Group from "~icons/lucide/group";
  import ListFilter from "~icons/lucide/list-filter";
  import Lock from "~icons/lucide/lock";
  import type { FieldId, TablePage } from "../bindings.generated";
  import { focusRecords } from "../controls/focus";
  import { accessibleIcon } from "../controls/icon";
  import Menu from "../controls/Menu.svelte";
  import { fieldMenu } from "../fields/field-menu";
  import { fieldTypes } from "../fields/types";
  import { FIRST_COLUMN_ARIA_INDEX } from "./aria";
  import type { PlacedColumn } from "./column-layout";

  const MIN_WIDTH = 56;

  interface Props extends PlacedColumn {
    page: TablePage;
    /** Called on each pointer move while the handle is dragged. */
    onresize: (field: FieldId, width: number) => unknown;
    /** Called when the handle is released. */
    onresizeend: (field: FieldId, width: number) => unknown;
  }

  const { page, column, index, style, onresize, onresizeend }: Props = $props();
  const { icon: TypeIcon, label: typeLabel } = $derived(fieldTypes[column.kind]);

  let isMenuOpen = $state(false);
  /** While the handle is dragged: the pointer position at which the column would have no width. */
  let dragOrigin = $state<number>();

  /** With Shift, the column is added to the sort order rather than replacing it. */
  async function toggleSort(event: MouseEvent): Promise<void> {
    await page.arrangement.toggleSort(column.id, event.shiftKey);
    focusRecords();
  }

  function startResize(event: PointerEvent & { currentTarget: HTMLElement }): void {
    event.preventDefault();
    event.currentTarget.setPointerCapture(event.pointerId);
    dragOrigin = event.clientX - column.width;
  }

  function continueResize(event: PointerEvent): void {
    if (dragOrigin === undefined) return;
    onresize(column.id, draggedWidth(event, dragOrigin));
  }

  function endResize(event: PointerEvent): void {
    if (dragOrigin === undefined) return;
    onresizeend(column.id, draggedWidth(event, dragOrigin));
    dragOrigin = undefined;
  }

  function draggedWidth(event: PointerEvent, origin: number): number {
    return Math.max(MIN_WIDTH, Math.round(event.clientX - origin));
  }
</script>

<div
  class="grid-cell"
  {style}
  role="columnheader"
  aria-colindex={index + FIRST_COLUMN_ARIA_INDEX}
  aria-sort={column.sort ?? "none"}
  data-type={column.kind}
>
  <button
    type="button"
    tabindex="-1"
    title="{column.name} ({typeLabel})"
    onclick={toggleSort}
    oncontextmenu={() => (isMenuOpen = true)}
  >
    {#if column.isReadOnly}
      <Lock class="muted" {...accessibleIcon("From the source")} />
    {:else}
      <TypeIcon class="muted" />
    {/if}
    <span class="truncated">
      {column.name}{#if column.unit}<small class="muted">&nbsp;{column.unit}</small>{/if}
    </span>
    {#if column.isGrouped}<Group class="mark" {...accessibleIcon("Grouped")} />{/if}
    {#if column.isFiltered}<ListFilter class="mark" {...accessibleIcon("Filtered")} />{/if}
    {#if column.sort === "ascending"}
      <ArrowUp class="mark" />
    {:else if column.sort === "descending"}
      <ArrowDown class="mark" />
    {/if}
    {#if column.sortRank}<small class="mark">{column.sortRank}</small>{/if}
  </button>
  <Menu
    label="Field {column.name}"
    class="field-menu muted"
    tabindex={-1}
    sections={() => fieldMenu(page, column.id, page.grid.columns)}
    bind:isOpen={isMenuOpen}
  >
    <ChevronDown />
  </Menu>
  <div
    class="handle"
    class:dragging={dragOrigin !== undefined}
    role="presentation"
    onpointerdown={startResize}
    onpointermove={continueResize}
    onpointerup={endResize}
    onpointercancel={endResize}
  ></div>
</div>

<style>
  .grid-cell {
    position: relative;
    gap: 0;
    padding: 0;
    border-right-color: var(--line);

    &:hover {
      --line-background: var(--surface-sunken);
    }

    & :global(svg) {
      width: 14px;
      height: 14px;
    }

    & :global(.mark) {
      color: var(--accent);
      stroke-width: 2;
    }

    & :global(.field-menu) {
      display: grid;
      flex: none;
      place-items: center;
      height: 100%;
      padding: 0 7px 0 3px;
      outline: none;
    }

    &:not(:hover) :global(.field-menu[aria-expanded="false"]) {
      opacity: 0.45;
    }
  }

  button {
    display: flex;
    flex: 1;
    align-items: center;
    min-width: 0;
    height: 100%;
    padding-left: 8px;
    outline: none;
    font-weight: 500;
  }

  span {
    flex: 1;
    margin-left: 6px;
  }

  .handle {
    position: absolute;
    z-index: 1;
    inset: 0 0 0 auto;
    width: 6px;
    padding-left: 3px;
    cursor: col-resize;
    touch-action: none;

    &:hover,
    &.dragging {
      background: var(--accent) content-box;
    }
  }
</style>
