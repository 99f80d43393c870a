<!-- @component The page of a database without tables, with the ways to add the first one. -->
<script lang="ts">
  import Table2 from "~icons/lucide/table-2";
  import type { Shell, Sidebar } from "../bindings.generated";
  import CommandButton from "../controls/CommandButton.svelte";
  import EmptyState from "../controls/EmptyState.svelte";
  import { templateOptions } from "../shell/start-options";
  import StartOptions from "../shell/StartOptions.svelte";

  const { shell, sidebar }: { shell: Shell; sidebar: Sidebar } = $props();
</script>

<div class="page">
  <EmptyState
    icon={Table2}
    title="No tables yet"
    text="Make one, import a file, or start from a template."
  >
    <CommandButton look="primary" command={sidebar.newTable} />
    <CommandButton look="outlined" command={shell.importFile} />
  </EmptyState>
  <StartOptions options={templateOptions(shell)} disabled={shell.load.isRunning} />
</div>

<style>
  .page {
    display: grid;
    align-content: center;
    width: min(600px, 100% - 32px);
    height: 100%;
    margin: auto;
    padding-bottom: 48px;

    & > :global(:first-child) {
      padding-bottom: 32px;
    }
  }
</style>
