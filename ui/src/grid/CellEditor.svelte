<!--
  @component
  The text box over the cursor's cell, with its error, suggestions or calendar. The box holds the
  focus for the whole grid, and is invisible until there is a draft. The first key of an edit
  therefore already lands in a text box, which is what an IME needs.
-->
<script lang="ts">
  import { onMount } from "svelte";
  import type { Column, TablePage } from "../bindings.generated";
  import AnchoredPopup from "../controls/AnchoredPopup.svelte";
  import { focusRecords } from "../controls/focus";
  import { isDate, isNumber } from "../fields/types";
  import DatePicker from "../record/DatePicker.svelte";
  import Suggestions from "../record/Suggestions.svelte";
  import { getRowHeight } from "../shell/density";
  import { closeEditor } from "./keymap";

  /** A long draft gets more room than its cell has, up to this size. */
  const MAX_WIDTH = 400;
  const MAX_HEIGHT = 192;
  /** A draft's width is estimated from its length, with these two figures. */
  const CHARACTER_WIDTH = 8;
  const HORIZONTAL_PADDING = 24;
  /** The box also covers the grid lines above its cell and to the left of it. */
  const GRID_LINE = 1;
  /** The box's top and bottom borders, which `scrollHeight` leaves out. */
  const VERTICAL_BORDERS = 4;

  interface Props {
    page: TablePage;
    gridId: string;
    /** The cursor's column, if there is a cursor. */
    column: Column | undefined;
    cellLeft: number;
    cellTop: number;
    /** The visible area. The box stays within it, or the browser would scroll to the box. */
    bounds: { left: number; right: number; bottom: number };
    onkeydown: (event: KeyboardEvent) => void;
  }

  const { page, gridId, column, cellLeft, cellTop, bounds, onkeydown }: Props = $props();
  const editor = $derived(page.grid.editor);
  const input = $derived(editor.draft === null ? null : editor.input);
  const rowHeight = $derived.by(getRowHeight());

  let textarea = $state<HTMLTextAreaElement>();
  /** The box's height, without the grid line that it covers. */
  let height = $state(0);

  const width = $derived.by(() => {
    const draftLength = editor.draft?.length ?? 0;
    const draftWidth = Math.min(MAX_WIDTH, draftLength * CHARACTER_WIDTH + HORIZONTAL_PADDING);
    const cellWidth = (column?.width ?? 0) + GRID_LINE;
    return Math.min(Math.max(draftWidth, cellWidth), bounds.right - bounds.left);
  });

  const left = $derived.by(() => {
    const leftmost = bounds.left - GRID_LINE;
    const rightmost = bounds.right - width;
    return Math.max(leftmost, Math.min(cellLeft - GRID_LINE, rightmost));
  });

  const top = $derived.by(() => {
    const belowHeader = rowHeight;
    const lowest = bounds.bottom - height;
    return Math.max(belowHeader, Math.min(cellTop, lowest)) - GRID_LINE;
  });

  /** The element that screen readers treat as focused: the cursor's cell, or a suggestion. */
  const activeDescendant = $derived.by(() => {
    if (editor.draft === null) return page.grid.cursor ? `${gridId}-cursor` : undefined;
    if (!input || input.highlighted === null) return undefined;
    return `${gridId}-options-${input.highlighted}`;
  });

  // The box grows with its draft.
  $effect(() => {
    if (editor.draft === null) {
      height = rowHeight;
    } else if (textarea) {
      height = Math.min(MAX_HEIGHT, textarea.scrollHeight + VERTICAL_BORDERS - GRID_LINE);
    }
  });

  onMount(focusRecords);

  // If a button elsewhere opened the editor, move the focus from that button to the box.
  $effect(() => {
    if (input) focusRecords();
  });

  function onbeforeinput(event: InputEvent): void {
    if (!editor.takesText) event.preventDefault();
  }

  /** Between edits, a paste fills the selected cells rather than the text box. */
  function onpaste(event: ClipboardEvent): void {
    if (editor.draft !== null) return;
    event.preventDefault();

    // If the clipboard has no text, as with a copied image, the cells must not be blanked.
    const text = event.clipboardData?.getData("text/plain");
    if (text) page.range.paste(text);
  }

  /** Copies the box's text to the draft. An empty text changes a draft, but does not start one. */
  function setDraft(text: string): void {
    if (text !== "" || editor.draft !== null) editor.draft = text;
  }

  /** Switching to another program, say to copy something, does not end the edit. */
  function onblur(): void {
    if (editor.draft !== null && document.hasFocus()) closeEditor(page.grid);
  }
</script>

<textarea
  bind:this={textarea}
  bind:value={() => editor.draft ?? "", setDraft}
  class={{ idle: editor.draft === null, number: column && isNumber(column.kind) }}
  data-records
  style:left="{left}px"
  style:top="{top}px"
  style:width="{width}px"
  style:height="{height + GRID_LINE}px"
  aria-label={column ? `Edit ${column.name}` : "Records"}
  aria-controls={gridId}
  aria-activedescendant={activeDescendant}
  aria-invalid={editor.problem === null ? undefined : true}
  spellcheck="false"
  autocomplete="off"
  {onkeydown}
  {onbeforeinput}
  {onpaste}
  {onblur}></textarea>
{#if textarea && input && (editor.problem || input.suggestions || isDate(input.kind))}
  <AnchoredPopup anchor={textarea}>
    {#if editor.problem}<p class="error" role="alert">{editor.problem}</p>{/if}
    {#if input.suggestions}
      <Suggestions {input} id="{gridId}-options" onpick={editor.pick} />
    {:else if isDate(input.kind)}
      <DatePicker day={input.day} onpick={editor.pickDay} />
    {/if}
  </AnchoredPopup>
{/if}

<style>
  textarea {
    position: absolute;
    z-index: 4;
    padding: calc(var(--row-height) / 2 - 12px) 7px calc(var(--row-height) / 2 - 11px);
    border: 2px solid var(--accent);
    border-radius: 3px;
    outline: none;
    background: var(--surface-raised);
    box-shadow: 0 4px 12px var(--shadow);
    resize: none;

    &.idle {
      opacity: 0;
      pointer-events: none;
    }
  }

  [aria-invalid] {
    border-color: var(--danger);
  }

  p {
    max-width: 280px;
    padding: 6px 12px;
  }

  .number {
    text-align: end;
  }
</style>
