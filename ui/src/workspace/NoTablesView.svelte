<script lang="ts">
  import { Table2 } from "@lucide/svelte";
  import type { Shell } from "../bindings.generated";
  import CommandButton from "../controls/CommandButton.svelte";
  import EmptyState from "../controls/EmptyState.svelte";

  const { shell }: { shell: Shell } = $props();
</script>

<EmptyState
  icon={Table2}
  title="No tables yet"
  text="Import a CSV file, or drop one on this window."
>
  <CommandButton look="primary" command={shell.importFile} />
  <CommandButton look="outlined" command={shell.importSample} />
</EmptyState>
