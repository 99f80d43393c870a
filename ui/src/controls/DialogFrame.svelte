<!--
  @component
  The layout that dialogs share: a title, a body that scrolls, and a row of buttons.
-->
<script lang="ts">
  import { Dialog } from "bits-ui";
  import type { Snippet } from "svelte";

  interface Props {
    title: string;
    width?: number;
    /** Called when Enter is pressed in a text box. */
    onsubmit?: () => unknown;
    children: Snippet;
    /** A note above the buttons, which stays visible while the body scrolls. */
    note?: Snippet;
    actions: Snippet;
  }

  const { title, width = 400, onsubmit, children, note, actions }: Props = $props();

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    onsubmit?.();
  }
</script>

<form style:width="min({width}px, 100vw - 32px)" onsubmit={submit}>
  <Dialog.Title><span class="title">{title}</span></Dialog.Title>
  <div class="body">{@render children()}</div>
  {@render note?.()}
  <div class="actions">{@render actions()}</div>
  <!-- Enter submits a form with several text boxes only if the form has a submit button. -->
  {#if onsubmit}
    <input type="submit" class="visually-hidden" tabindex="-1" aria-hidden="true" />
  {/if}
</form>

<style>
  form {
    display: flex;
    flex-direction: column;
    gap: 8px;
    max-height: calc(100vh - var(--dialog-top) - 16px);
    padding: 20px 24px;
    overflow-wrap: anywhere;
  }

  .title {
    font-size: 15px;
    font-weight: 600;
  }

  .body {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    grid-auto-rows: max-content;
    gap: 12px;
    margin: 0 -24px;
    padding: 4px 24px;
    overflow: hidden auto;
  }

  .actions {
    display: flex;
    flex-wrap: wrap;
    justify-content: end;
    gap: 8px;
    margin-top: 8px;
  }
</style>
