<!--
  @component
  A form's one-line text box, for any value that can be typed. A date gets a calendar, and a choice
  or a link gets suggestions.
-->
<script lang="ts">
  import { dispatchKey } from "@kartei/mvvm";
  import ArrowUpRight from "~icons/lucide/arrow-up-right";
  import Calendar from "~icons/lucide/calendar";
  import ChevronDown from "~icons/lucide/chevron-down";
  import type { FieldInput } from "../bindings.generated";
  import CellView from "../cells/CellView.svelte";
  import AnchoredPopup from "../controls/AnchoredPopup.svelte";
  import Button from "../controls/Button.svelte";
  import { fieldTypes, isDate } from "../fields/types";
  import DatePicker from "./DatePicker.svelte";
  import Suggestions from "./Suggestions.svelte";

  const { input, id }: { input: FieldInput; id: string } = $props();

  let frame = $state<HTMLElement>();
  let textBox: HTMLInputElement;
  let isCalendarOpen = $state(false);

  const { editor, isList } = $derived(fieldTypes[input.kind]);
  const offersSuggestions = $derived(editor === "choices" || editor === "records");

  const placeholder = $derived.by(() => {
    if (isDate(input.kind)) return input.dateHint;
    return editor === "records" ? "Search for a record" : undefined;
  });

  /** Opens the calendar or the suggestions, whichever the field has. */
  function openPopup(): void {
    textBox.focus();
    if (isDate(input.kind)) {
      isCalendarOpen = true;
    } else if (offersSuggestions && input.suggestions === null) {
      input.suggest();
    }
  }

  function closeCalendar(): void {
    isCalendarOpen = false;
  }

  function pickDay(day: string): void {
    input.pickDay(day);
    closeCalendar();
  }

  function onclick(): void {
    if (!offersSuggestions) return;

    // With the text selected, typing starts a new search. In a list field, typing appends.
    if (input.suggestions === null && !isList) textBox.select();
    openPopup();
  }

  function oninput(): void {
    if (offersSuggestions) openPopup();
  }

  function onkeydown(event: KeyboardEvent): void {
    if (isDate(input.kind)) {
      dispatchKey(event, { ArrowDown: openPopup, Escape: closeCalendar });
    }
    if (offersSuggestions) {
      dispatchKey(event, {
        ArrowDown: () => input.highlight(1),
        ArrowUp: () => input.highlight(-1),
      });
    }
    if (input.suggestions) {
      dispatchKey(event, { Enter: input.complete, Escape: input.dismiss });
    }
  }

  function onblur(): void {
    closeCalendar();
    if (offersSuggestions) input.complete();
  }

  function keepFocusInTextBox(event: MouseEvent): void {
    event.preventDefault();
  }
</script>

<div class="field" bind:this={frame} aria-invalid={input.errors.text !== null}>
  <input
    {id}
    bind:this={textBox}
    bind:value={input.text}
    role={offersSuggestions ? "combobox" : undefined}
    aria-expanded={offersSuggestions ? input.suggestions !== null : undefined}
    aria-controls={input.suggestions ? `${id}-options` : undefined}
    aria-activedescendant={input.highlighted === null
      ? undefined
      : `${id}-options-${input.highlighted}`}
    aria-invalid={input.errors.text !== null}
    data-changed={input.isDirty || undefined}
    aria-required={input.isRequired}
    aria-describedby="{id}-note"
    {placeholder}
    spellcheck="false"
    autocomplete="off"
    {onclick}
    {oninput}
    {onkeydown}
    {onblur}
  />
  {#if editor === "choices"}
    <div class="chips" aria-hidden="true"><CellView cell={input.preview} /></div>
  {/if}
  {#if input.open.canExecute}
    <Button
      label={editor === "records" ? "Go to this record" : "Open this address"}
      look="icon"
      icon={ArrowUpRight}
      command={input.open}
    />
  {/if}
  {#if offersSuggestions || isDate(input.kind)}
    <button
      type="button"
      class="button icon"
      tabindex="-1"
      aria-label="Pick {input.label}"
      onmousedown={keepFocusInTextBox}
      onclick={openPopup}
    >
      {#if offersSuggestions}<ChevronDown />{:else}<Calendar />{/if}
    </button>
  {/if}
</div>
{#if frame && input.suggestions}
  <AnchoredPopup anchor={frame}>
    <Suggestions {input} id="{id}-options" onpick={input.pick} />
  </AnchoredPopup>
{:else if frame && isCalendarOpen}
  <AnchoredPopup anchor={frame}><DatePicker day={input.day} onpick={pickDay} /></AnchoredPopup>
{/if}

<style>
  .field {
    position: relative;
    gap: 0;
    height: max(32px, var(--control-height));
    padding: 0 1px 0 0;
  }

  input {
    flex: 1;
    width: 0;
    height: 100%;
    padding: 0 8px;
    border: 0;
    outline: none;
    background: none;
  }

  /* The choices are drawn as chips over their text, until the text box has the focus. */
  .chips {
    position: absolute;
    inset: 2px var(--control-height) 2px 6px;
    display: flex;
    align-items: center;
    gap: 4px;
    overflow: hidden;
    background: var(--surface);
    pointer-events: none;
  }

  input:focus + .chips {
    display: none;
  }
</style>
