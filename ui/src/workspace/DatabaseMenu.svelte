<script lang="ts">
  import { ChevronsUpDown, FilePlus, FileUp, FolderOpen, X } from "@lucide/svelte";
  import { DropdownMenu } from "bits-ui";
  import logo from "../../../icons/icon.svg";
  import type { DatabaseLabel, Shell } from "../bindings.generated";
  import { chordLabel } from "../keys";

  const { shell, label }: { shell: Shell; label: DatabaseLabel } = $props();

  const items = $derived([
    { label: "Import a CSV file…", icon: FileUp, keys: "Mod+I", command: shell.importFile },
    { label: "New database…", icon: FilePlus, keys: "Mod+N", command: shell.newDatabase },
    { label: "Open database…", icon: FolderOpen, keys: "Mod+O", command: shell.openDatabase },
    { label: "Close database", icon: X, keys: "", command: shell.closeDatabase },
  ]);
</script>

<DropdownMenu.Root>
  <DropdownMenu.Trigger
    class="button"
    aria-label="Database {label.name}"
    style="min-height: 32px; padding-left: 6px"
  >
    <img src={logo} alt="" width="20" height="20" draggable="false" />
    <span class="name truncated">{label.name}</span>
    <ChevronsUpDown class="muted" />
  </DropdownMenu.Trigger>
  <DropdownMenu.Portal>
    <DropdownMenu.Content class="floating menu" align="start" sideOffset={4}>
      <p class="place muted">Saved in {label.folder}</p>
      <DropdownMenu.Separator class="menu-separator" />
      {#each items as item (item.label)}
        <DropdownMenu.Item class="menu-item" onSelect={() => item.command()}>
          <item.icon />
          {item.label}
          <span class="trailing">{chordLabel(item.keys)}</span>
        </DropdownMenu.Item>
      {/each}
    </DropdownMenu.Content>
  </DropdownMenu.Portal>
</DropdownMenu.Root>

<style>
  .name {
    flex: 1;
    font-weight: 600;
  }

  .place {
    padding: 4px 8px;
    font-size: 12px;
    overflow-wrap: anywhere;
  }
</style>
