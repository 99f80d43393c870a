<!-- @component The whole window: a back button, the current page, and the open dialogs. -->
<script lang="ts">
  import { View } from "@kartei/mvvm/svelte";
  import type { App } from "./bindings.generated";
  import FormView from "./FormView.svelte";
  import ThanksView from "./ThanksView.svelte";

  const { vm }: { vm: App } = $props();
</script>

<button disabled={!vm.navigator.back.canExecute} onclick={() => vm.navigator.back()}>Back</button>
<View vm={vm.page} views={{ Form: FormView, Thanks: ThanksView }} />

{#each vm.dialogs.stack as { id, content } (id)}
  <dialog {@attach (dialog) => dialog.showModal()} onclose={() => vm.dialogs.dismiss(id)}>
    <h2>{content.title}</h2>
    <button onclick={() => content.cancel()}>{content.cancelLabel}</button>
    <button onclick={() => content.accept()}>{content.acceptLabel}</button>
  </dialog>
{/each}

<style>
  :global(body) {
    margin: 24px;
    font-family: system-ui, sans-serif;
  }
</style>
