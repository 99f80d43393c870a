<script lang="ts">
  import type { RecordPage, Shell } from "../bindings.generated";
  import CommandButton from "../controls/CommandButton.svelte";
  import FormView from "./FormView.svelte";

  const { shell, vm: page }: { shell: Shell; vm: RecordPage } = $props();
</script>

{#if page.form}
  <FormView
    owner={page}
    onnavigate={shell.navigator.go}
    warning={page.isDeleted
      ? "This record has been deleted. To save your changes, undo that in its table."
      : undefined}
  >
    {#snippet tools()}<CommandButton look="icon" command={page.copyLink} />{/snippet}
  </FormView>
{/if}
