<!-- @component A menu entry as an icon button. A click runs it and refocuses the records. -->
<script lang="ts">
  import Button from "../controls/Button.svelte";
  import { focusRecords } from "../controls/focus";
  import type { MenuEntry } from "../controls/menu";

  const { entry }: { entry: MenuEntry } = $props();
  const { label, icon, shortcut, run } = $derived(entry);
</script>

<Button {label} {icon} {shortcut} look="icon" command={run} onrun={focusRecords} />
