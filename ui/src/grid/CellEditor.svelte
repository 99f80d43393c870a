<!--
  @component
  Holds the focus for the whole grid, unseen until there is a draft. The first key therefore already
  lands in a text box, which is what an IME needs.
-->
<script lang="ts">
  import { onMount } from "svelte";
  import type { Column, Grid } from "../bindings.generated";
  import { ROW_HEIGHT } from "./geometry";

  const MAX_WIDTH = 400;
  const MAX_HEIGHT = 192;

  interface Props {
    grid: Grid;
    gridId: string;
    column: Column | undefined;
    left: number;
    top: number;
    /** The editor stays within this, or the browser would scroll to it. */
    sight: { left: number; right: number; bottom: number };
    onkeydown: (event: KeyboardEvent) => void;
  }

  const { grid, gridId, column, left, top, sight, onkeydown }: Props = $props();

  let textarea: HTMLTextAreaElement;
  let height = $state(ROW_HEIGHT);
  // A long text gets more room than its column has.
  const wanted = $derived(Math.min(MAX_WIDTH, (grid.draft?.length ?? 0) * 8 + 24));
  const width = $derived(
    Math.min(Math.max(wanted, (column?.width ?? 0) + 1), sight.right - sight.left),
  );

  $effect(() => {
    if (grid.draft === null) height = ROW_HEIGHT;
    else height = Math.min(MAX_HEIGHT, textarea.scrollHeight + 3);
  });

  onMount(focus);

  export function focus(): void {
    textarea.focus({ preventScroll: true });
  }

  /** Pasting nothing is no reason to blank a cell. */
  function type(text: string): void {
    if (text !== "" || grid.draft !== null) grid.draft = text;
  }

  /** Switching to another program, say to copy something, does not end the edit. */
  function onblur(): void {
    if (grid.draft !== null && document.hasFocus()) grid.commitEdit();
  }
</script>

<textarea
  bind:this={textarea}
  bind:value={() => grid.draft ?? "", type}
  class={[column?.kind, { open: grid.draft !== null }]}
  style:left="{Math.max(sight.left - 1, Math.min(left - 1, sight.right - width))}px"
  style:top="{Math.max(ROW_HEIGHT - 1, Math.min(top - 1, sight.bottom - height - 1))}px"
  style:width="{width}px"
  style:height="{height + 1}px"
  aria-label={column ? `Edit ${column.name}` : "Records"}
  aria-controls={gridId}
  aria-activedescendant={grid.draft === null && grid.cursor ? `${gridId}-cursor` : undefined}
  readonly={grid.rows.count === 0 || (grid.isOutdated && grid.draft === null)}
  spellcheck="false"
  autocomplete="off"
  {onkeydown}
  {onblur}></textarea>

<style>
  textarea {
    position: absolute;
    z-index: 4;
    padding: 4px 7px 5px;
    border: 2px solid var(--accent);
    border-radius: 3px;
    outline: none;
    background: var(--surface-raised);
    box-shadow: 0 4px 12px var(--shadow);
    resize: none;

    &:not(.open) {
      opacity: 0;
      pointer-events: none;
    }
  }

  .integer,
  .decimal {
    text-align: end;
  }
</style>
