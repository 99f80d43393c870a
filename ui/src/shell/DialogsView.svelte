<script lang="ts">
  import { View } from "@kartei/mvvm/svelte";
  import { Dialog } from "bits-ui";
  import type { Dialogs } from "../bindings.generated";
  import PromptView from "./PromptView.svelte";

  const { dialogs }: { dialogs: Dialogs } = $props();
</script>

{#each dialogs.stack as dialog (dialog.id)}
  <Dialog.Root bind:open={() => true, () => dialogs.dismiss(dialog.id)}>
    <Dialog.Portal>
      <Dialog.Overlay class="scrim" />
      <Dialog.Content class="floating dialog">
        <View vm={dialog.content} views={{ Prompt: PromptView }} />
      </Dialog.Content>
    </Dialog.Portal>
  </Dialog.Root>
{/each}
