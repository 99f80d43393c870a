<!--
  @component
  The form of one record, or its history, with Save and Cancel. Both the pane beside a table and a
  record's own window show this form.
-->
<script lang="ts">
  import { dispatchKey, shortcutsOf } from "@kartei/mvvm";
  import RotateCcwClock from "~icons/lucide/rotate-ccw-clock";
  import SquarePen from "~icons/lucide/square-pen";
  import type { Snippet } from "svelte";
  import type { AppRoute, RecordPage, RecordPane } from "../bindings.generated";
  import Button from "../controls/Button.svelte";
  import EmptyState from "../controls/EmptyState.svelte";
  import { focusRecords } from "../controls/focus";
  import { narrowWindow } from "../controls/narrow-window";
  import BacklinksView from "./BacklinksView.svelte";
  import FieldInputView from "./FieldInputView.svelte";
  import HistoryView from "./HistoryView.svelte";

  interface Props {
    /** The view-model that holds the form, and saves or cancels it. */
    owner: RecordPane | RecordPage;
    /** A notice to show above the fields. */
    warning?: string;
    onnavigate: (route: AppRoute) => unknown;
    /** The buttons in the header. */
    tools: Snippet;
  }

  const { owner, warning, onnavigate, tools }: Props = $props();
  const { form, related } = $derived(owner);

  // Saving or cancelling disables the focused button or replaces the whole form. Either way the
  // focus is lost, so it is moved to the records.
  $effect(() => {
    if (!form || form.isChanged) return;
    const isFocusLost = document.activeElement?.matches("body, :disabled");
    if (isFocusLost) focusRecords();
  });

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault();
    owner.save();
  }

  /** Escape focuses the records. In a narrow window, `TableView` closes the form instead. */
  function onkeydown(event: KeyboardEvent): void {
    if (!narrowWindow.current) dispatchKey(event, { Escape: focusRecords });
  }

  function focusFirstField(fields: HTMLElement): void {
    fields.querySelector<HTMLElement>("input, textarea, button")?.focus();
  }
</script>

<svelte:window onkeydown={(event) => dispatchKey(event, shortcutsOf(owner))} />

<!-- svelte-ignore a11y_no_noninteractive_element_interactions -->
<form aria-label="Record" data-unsaved={form?.isChanged || undefined} {onsubmit} {onkeydown}>
  <header>
    <h2 class="truncated">{form?.title}</h2>
    {#if related}
      <button
        type="button"
        class="button icon"
        class:active={related.showsHistory}
        aria-label="History"
        title="History"
        aria-pressed={related.showsHistory}
        onclick={() => (related.showsHistory = !related.showsHistory)}
      >
        <RotateCcwClock />
      </button>
    {/if}
    {@render tools()}
  </header>
  {#if !form}
    <EmptyState icon={SquarePen} title="No record selected" text="Select one to see its form." />
  {:else if related?.showsHistory}
    <div class="body"><HistoryView {related} /></div>
  {:else}
    <div class="body">
      {#key form}
        {@const startsFocused = form.isNew || owner.$type === "RecordPage"}
        <div class="fields" {@attach startsFocused && focusFirstField}>
          {#if warning}<p class="notice" role="alert">{warning}</p>{/if}
          {#if form.syncStatus === "conflict"}
            <p class="notice">This record has a conflict. The status bar leads to both sides.</p>
          {/if}
          {#each form.inputs as input (input)}<FieldInputView {input} />{/each}
          {#each related?.backlinks ?? [] as backlinks (backlinks)}
            <BacklinksView {backlinks} {onnavigate} />
          {/each}
        </div>
      {/key}
    </div>
  {/if}
  {#if form}
    <footer>
      <span class="muted truncated">{form.isChanged ? "Unsaved changes" : ""}</span>
      <Button label="Cancel" look="outlined" command={owner.cancel} />
      <button type="submit" class="button primary" disabled={!owner.save.canExecute}>Save</button>
    </footer>
  {/if}
</form>

<style>
  form {
    display: grid;
    grid-template: auto minmax(0, 1fr) auto / minmax(0, 1fr);
    height: 100%;
    background: var(--surface);
  }

  header,
  footer {
    display: flex;
    align-items: center;
    min-height: var(--bar-height);
    padding: 0 8px 0 20px;

    & > :first-child {
      flex: 1;
    }
  }

  h2 {
    font-size: 15px;
  }

  .body {
    padding: 0 20px 20px;
    overflow-y: auto;
  }

  .fields {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 12px;
    max-width: 560px;
  }

  footer {
    gap: 8px;
    padding-right: 20px;
    border-top: 1px solid var(--line);
  }
</style>
