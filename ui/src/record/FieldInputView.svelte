<!--
  @component
  One field of a record's form: its label, the control that suits its type, and below those any
  conflict, error or flag.
-->
<script lang="ts">
  import Download from "~icons/lucide/download";
  import Lock from "~icons/lucide/lock";
  import Trash from "~icons/lucide/trash";
  import type { FieldInput } from "../bindings.generated";
  import Picture from "../cells/Picture.svelte";
  import Button from "../controls/Button.svelte";
  import Checkbox from "../controls/Checkbox.svelte";
  import { fieldTypes } from "../fields/types";
  import TextInput from "./TextInput.svelte";

  const { input }: { input: FieldInput } = $props();
  const id = $props.id();
  const { editor } = $derived(fieldTypes[input.kind]);

  // A one-line box would drop line breaks, so a text that has any gets a multiline box. That box
  // stays when the last line break is deleted, so that it is not replaced while the user types.
  let hadLineBreaks = $state(false);
  const isMultiline = $derived(
    editor === "multiline" || hadLineBreaks || input.text.includes("\n"),
  );
  $effect(() => {
    if (input.text.includes("\n")) hadLineBreaks = true;
  });

  /** A checkbox cannot show a stored text that is neither true nor false; a text box does that. */
  const isCheckbox = $derived(editor === "checkbox" && typeof input.preview !== "string");

  function setChecked(isChecked: boolean): void {
    input.text = String(isChecked);
  }

  function removeImage(): void {
    input.text = "";
  }

  function describeConflict(otherValue: string): string {
    if (otherValue === "") return "This was cleared elsewhere while you were editing.";
    return `This was changed elsewhere to “${otherValue}”.`;
  }
</script>

<div class="input">
  {#if input.isReadOnly}
    <span class="caption truncated" id="{id}-label">{input.label}</span>
    <div
      class="read-only selectable"
      role="textbox"
      aria-readonly="true"
      aria-labelledby="{id}-label"
      tabindex="0"
    >
      <span>{input.text}</span><Lock class="muted" />
    </div>
  {:else if isCheckbox}
    <Checkbox bind:checked={() => input.preview === true, setChecked}>
      <span class="truncated">{input.label}</span>
    </Checkbox>
  {:else}
    <label class="caption truncated" for={id}>
      {input.label}{#if input.isRequired}<span title="Required">&nbsp;*</span>{/if}
    </label>
    {#if editor === "image"}
      {#if input.open.canExecute}
        <div class="picture"><Picture cell={input.preview} fit="contain" /></div>
      {/if}
      <div class="actions" role="group" aria-label={input.label}>
        <Button
          label={input.text ? "Replace…" : "Choose an image…"}
          look="outlined"
          command={input.chooseImage}
        />
        <span class="muted truncated">{input.text}</span>
        {#if input.open.canExecute}
          <Button label="Save as a file…" look="icon" icon={Download} command={input.open} />
        {/if}
        {#if input.text}
          <Button label="Remove the image" look="icon" icon={Trash} command={removeImage} />
        {/if}
      </div>
    {:else if isMultiline}
      <textarea
        {id}
        class="field"
        rows="4"
        data-changed={input.isDirty || undefined}
        aria-invalid={input.errors.text !== null}
        aria-required={input.isRequired}
        aria-describedby="{id}-note"
        bind:value={input.text}></textarea>
    {:else}
      <TextInput {input} {id} />
    {/if}
  {/if}
  {#if input.conflict !== null}
    <div class="notice" role="alert">
      <p class="conflict-message">{describeConflict(input.conflict)}</p>
      <div class="choices">
        <Button label="Keep mine" look="outlined" command={() => input.resolve(true)} />
        <Button label="Use the other" look="outlined" command={() => input.resolve(false)} />
      </div>
    </div>
  {/if}
  {#if input.errors.text}
    <p id="{id}-note" class="error" role="alert">{input.errors.text}</p>
  {:else if input.flag}
    <p id="{id}-note" class="error flag">{input.flag}</p>
  {/if}
</div>

<style>
  .input {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 4px;
  }

  textarea {
    height: auto;
    padding: 5px 8px;
    resize: vertical;
  }

  .read-only {
    display: flex;
    justify-content: space-between;
    gap: 8px;
    min-height: 32px;
    max-height: 160px;
    padding: 6px 8px;
    overflow-y: auto;
    border-radius: var(--radius);
    background: var(--hover);
    overflow-wrap: anywhere;
    white-space: pre-wrap;

    & :global(svg) {
      width: 14px;
      margin-top: 2px;
    }
  }

  .picture {
    height: 144px;
    border-radius: var(--radius);
  }

  .actions {
    display: flex;
    align-items: center;

    & span {
      flex: 1;
      margin: 0 8px;
    }
  }

  .conflict-message {
    max-height: 120px;
    overflow-y: auto;
  }

  .choices {
    display: flex;
    gap: 8px;
    margin-top: 8px;
  }

  .flag {
    color: var(--warning);
  }
</style>
