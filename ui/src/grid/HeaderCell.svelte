<script lang="ts">
  import ArrowDown from "~icons/lucide/arrow-down";
  import ArrowUp from "~icons/lucide/arrow-up";
  import ChevronDown from "~icons/lucide/chevron-down";
  import Group from "~icons/lucide/group";
  import ListFilter from "~icons/lucide/list-filter";
  import Lock from "~icons/lucide/lock";
  import type { TablePage } from "../bindings.generated";
  import { focusRecords } from "../controls/focus";
  import { accessibleIcon } from "../controls/icon";
  import Menu from "../controls/Menu.svelte";
  import { fieldMenu } from "../fields/field-menu";
  import { fieldTypes } from "../fields/types";
  import type { PlacedColumn } from "./column-layout";

  const MIN_WIDTH = 56;

  interface Props extends PlacedColumn {
    page: TablePage;
    onresize: (width: number, isFinal: boolean) => unknown;
  }

  const { page, column, index, style, onresize }: Props = $props();
  const { icon: Icon, label } = $derived(fieldTypes[column.kind]);

  let isMenuOpen = $state(false);
  let grabbedAt = $state<number>();

  function grab(event: PointerEvent & { currentTarget: HTMLElement }): void {
    event.preventDefault();
    event.currentTarget.setPointerCapture(event.pointerId);
    grabbedAt = event.clientX - column.width;
  }

  function drag(event: PointerEvent, isFinal: boolean): void {
    if (grabbedAt !== undefined)
      onresize(Math.max(MIN_WIDTH, Math.round(event.clientX - grabbedAt)), isFinal);
    if (isFinal) grabbedAt = undefined;
  }
</script>

<div
  class="grid-slot"
  {style}
  role="columnheader"
  aria-colindex={index + 2}
  aria-sort={column.sort ?? "none"}
  data-type={column.kind}
>
  <button
    type="button"
    tabindex="-1"
    title="{column.name} ({label})"
    onclick={(event) => page.arrangement.toggleSort(column.id, event.shiftKey).then(focusRecords)}
    oncontextmenu={() => (isMenuOpen = true)}
  >
    {#if column.isReadOnly}<Lock class="muted" {...accessibleIcon("From the source")} />{:else}<Icon
        class="muted"
      />{/if}
    <span class="truncated">
      {column.name}{#if column.unit}<small class="muted">&nbsp;{column.unit}</small>{/if}
    </span>
    {#if column.isGrouped}<Group class="mark" {...accessibleIcon("Grouped")} />{/if}
    {#if column.isFiltered}<ListFilter class="mark" {...accessibleIcon("Filtered")} />{/if}
    {#if column.sort === "ascending"}<ArrowUp class="mark" />{:else if column.sort}<ArrowDown
        class="mark"
      />{/if}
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
    class:held={grabbedAt !== undefined}
    role="presentation"
    onpointerdown={grab}
    onpointermove={(event) => drag(event, false)}
    onpointerup={(event) => drag(event, true)}
    onpointercancel={(event) => drag(event, true)}
  ></div>
</div>

<style>
  .grid-slot {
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
    &.held {
      background: var(--accent) content-box;
    }
  }
</style>
