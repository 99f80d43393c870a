<!--
  @component
  Holds the focus for the whole grid, unseen until there is a draft. The first key therefore already
  lands in a text box, which is what an IME needs.
-->
<script lang="ts">
  import { onMount } from "svelte";
  import type { Column, TablePage } from "../bindings.generated";
  import AnchoredPopup from "../controls/AnchoredPopup.svelte";
  import { focusRecords } from "../controls/focus";
  import { isDate } from "../fields/types";
  import DatePicker from "../record/DatePicker.svelte";
  import Suggestions from "../record/Suggestions.svelte";
  import { getRowHeight } from "../shell/density";
  import { closeEditor } from "./keymap";

  const MAX_WIDTH = 400;
  const MAX_HEIGHT = 192;

  interface Props {
    page: TablePage;
    gridId: string;
    column: Column | undefined;
    left: number;
    top: number;
    /** The editor stays within this, or the browser would scroll to it. */
    bounds: { left: number; right: number; bottom: number };
    onkeydown: (event: KeyboardEvent) => void;
  }

  const { page, gridId, column, left, top, bounds, onkeydown }: Props = $props();
  const editor = $derived(page.grid.editor);
  const input = $derived(editor.draft === null ? null : editor.input);

  let textarea = $state<HTMLTextAreaElement>();
  const rowHeight = $derived.by(getRowHeight());
  let height = $state(0);
  // A long text gets more room than its column has.
  const wanted = $derived(Math.min(MAX_WIDTH, (editor.draft?.length ?? 0) * 8 + 24));
  const width = $derived(
    Math.min(Math.max(wanted, (column?.width ?? 0) + 1), bounds.right - bounds.left),
  );

  $effect(() => {
    if (editor.draft === null) height = rowHeight;
    else if (textarea) height = Math.min(MAX_HEIGHT, textarea.scrollHeight + 3);
  });

  onMount(focusRecords);

  // A button elsewhere may have opened the editor.
  $effect(() => {
    if (input) focusRecords();
  });

  function onbeforeinput(event: InputEvent): void {
    if (!editor.takesText) event.preventDefault();
  }

  /** Pasting nothing, such as an image, is no reason to blank a cell. */
  function onpaste(event: ClipboardEvent): void {
    if (editor.draft !== null) return;
    event.preventDefault();
    const text = event.clipboardData?.getData("text/plain");
    if (text) page.range.paste(text);
  }

  function type(text: string): void {
    if (text !== "" || editor.draft !== null) editor.draft = text;
  }

  /** Switching to another program, say to copy something, does not end the edit. */
  function onblur(): void {
    if (editor.draft !== null && document.hasFocus()) closeEditor(page.grid);
  }
</script>

<textarea
  bind:this={textarea}
  bind:value={() => editor.draft ?? "", type}
  class={[column?.kind, { resting: editor.draft === null }]}
  data-records
  style:left="{Math.max(bounds.left - 1, Math.min(left - 1, bounds.right - width))}px"
  style:top="{Math.max(rowHeight - 1, Math.min(top - 1, bounds.bottom - height - 1))}px"
  style:width="{width}px"
  style:height="{height + 1}px"
  aria-label={column ? `Edit ${column.name}` : "Records"}
  aria-controls={gridId}
  aria-activedescendant={editor.draft === null
    ? page.grid.cursor && `${gridId}-cursor`
    : typeof input?.highlighted === "number"
      ? `${gridId}-options-${input.highlighted}`
      : undefined}
  aria-invalid={editor.problem !== null || undefined}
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

    &.resting {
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

  .integer,
  .decimal {
    text-align: end;
  }
</style>
