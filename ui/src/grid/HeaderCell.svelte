<script lang="ts">
  import { ArrowDown, ArrowUp, ListFilter } from "@lucide/svelte";
  import type { Column } from "../bindings.generated";
  import { fieldIcons } from "../table/field-icons";

  const MIN_WIDTH = 56;

  interface Props {
    column: Column;
    index: number;
    onsort: (add: boolean) => unknown;
    onresize: (width: number, isFinal: boolean) => unknown;
  }

  const { column, index, onsort, onresize }: Props = $props();
  const Icon = $derived(fieldIcons[column.kind]);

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
  class="cell"
  role="columnheader"
  aria-colindex={index + 2}
  aria-sort={column.sort ?? "none"}
  data-type={column.kind}
>
  <button
    type="button"
    tabindex="-1"
    title="{column.name} ({column.kind})"
    onclick={(event) => onsort(event.shiftKey)}
  >
    <Icon class="muted" />
    <span class="truncated">{column.name}</span>
    {#if column.filtered}<ListFilter class="mark" />{/if}
    {#if column.sort === "ascending"}<ArrowUp class="mark" />{:else if column.sort}<ArrowDown
        class="mark"
      />{/if}
  </button>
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
  .cell {
    position: relative;
    min-width: 0;
    border-right: 1px solid var(--line);
  }

  button {
    display: flex;
    align-items: center;
    gap: 6px;
    width: 100%;
    height: 100%;
    padding: 0 6px 0 8px;
    outline: none;
    font-weight: 500;

    &:hover {
      background: var(--hover);
    }

    & :global(svg) {
      width: 14px;
      height: 14px;
    }

    & :global(.mark) {
      color: var(--accent);
      stroke-width: 2.25;
    }
  }

  span {
    flex: 1;
  }

  .handle {
    position: absolute;
    z-index: 1;
    inset: 0 -5px 0 auto;
    width: 9px;
    padding: 0 3px;
    cursor: col-resize;
    touch-action: none;

    &:hover,
    &.held {
      background: var(--accent) content-box;
    }
  }
</style>
