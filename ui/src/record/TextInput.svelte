<!-- @component A form's box for any value that can be typed, with a calendar or suggestions if it has those. -->
<script lang="ts">
  import { dispatchKey } from "@kartei/mvvm";
  import ArrowUpRight from "~icons/lucide/arrow-up-right";
  import Calendar from "~icons/lucide/calendar";
  import ChevronDown from "~icons/lucide/chevron-down";
  import type { FieldInput } from "../bindings.generated";
  import CellView from "../cells/CellView.svelte";
  import AnchoredPopup from "../controls/AnchoredPopup.svelte";
  import Button from "../controls/Button.svelte";
  import { fieldTypes, hasChoices, isDate } from "../fields/types";
  import DatePicker from "./DatePicker.svelte";
  import Suggestions from "./Suggestions.svelte";

  const { input, id }: { input: FieldInput; id: string } = $props();

  let frame = $state<HTMLElement>();
  let box: HTMLInputElement;
  let isCalendarOpen = $state(false);

  const suggests = $derived(hasChoices(input.kind) || input.kind === "link");

  function open(): void {
    box.focus();
    if (isDate(input.kind)) isCalendarOpen = true;
    else if (suggests && input.suggestions === null) input.suggest();
  }

  /** Typing then starts a new search. */
  function onclick(): void {
    if (!suggests) return;
    if (input.suggestions === null && input.kind !== "multiple-choice") box.select();
    open();
  }

  function onkeydown(event: KeyboardEvent): void {
    if (isDate(input.kind))
      dispatchKey(event, { ArrowDown: open, Escape: () => (isCalendarOpen = false) });
    if (suggests)
      dispatchKey(event, {
        ArrowDown: () => input.highlight(1),
        ArrowUp: () => input.highlight(-1),
      });
    if (input.suggestions) dispatchKey(event, { Enter: input.complete, Escape: input.dismiss });
  }

  function onblur(): void {
    isCalendarOpen = false;
    if (suggests) input.complete();
  }

  function pickDay(day: string): void {
    input.pickDay(day);
    isCalendarOpen = false;
  }
</script>

<div class="field" bind:this={frame} aria-invalid={input.errors.text !== null}>
  <input
    {id}
    bind:this={box}
    bind:value={input.text}
    role={suggests ? "combobox" : undefined}
    aria-expanded={suggests ? input.suggestions !== null : undefined}
    aria-controls={input.suggestions && `${id}-options`}
    aria-activedescendant={input.highlighted === null
      ? undefined
      : `${id}-options-${input.highlighted}`}
    aria-invalid={input.errors.text !== null}
    data-changed={input.isDirty || undefined}
    aria-required={input.isRequired}
    aria-describedby="{id}-note"
    placeholder={isDate(input.kind) ? input.dateHint : fieldTypes[input.kind].placeholder}
    spellcheck="false"
    autocomplete="off"
    {onclick}
    oninput={() => suggests && open()}
    {onkeydown}
    {onblur}
  />
  {#if hasChoices(input.kind)}<div class="chips" aria-hidden="true">
      <CellView cell={input.preview} />
    </div>{/if}
  {#if input.open.canExecute}<Button
      label={input.kind === "link" ? "Go to this record" : "Open this address"}
      look="icon"
      icon={ArrowUpRight}
      command={input.open}
    />{/if}
  {#if suggests || isDate(input.kind)}
    <button
      type="button"
      class="button icon"
      tabindex="-1"
      aria-label="Pick {input.label}"
      onmousedown={(event) => event.preventDefault()}
      onclick={open}
    >
      {#if suggests}<ChevronDown />{:else}<Calendar />{/if}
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
