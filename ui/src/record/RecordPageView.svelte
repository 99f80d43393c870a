<!-- @component The page of one record in a window of its own. -->
<script lang="ts">
  import type { RecordPage, Shell } from "../bindings.generated";
  import CommandButton from "../controls/CommandButton.svelte";
  import FormView from "./FormView.svelte";

  const DELETED_WARNING =
    "This record has been deleted. To save your changes, undo that in its table.";

  const { shell, vm: page }: { shell: Shell; vm: RecordPage } = $props();
</script>

{#if page.form}
  <FormView
    owner={page}
    onnavigate={shell.navigator.go}
    warning={page.isDeleted ? DELETED_WARNING : undefined}
  >
    {#snippet tools()}<CommandButton look="icon" command={page.copyLink} />{/snippet}
  </FormView>
{/if}
