<script lang="ts">
  import ChevronsUpDown from "~icons/lucide/chevrons-up-down";
  import { DropdownMenu } from "bits-ui";
  import { commandIcons } from "../controls/command-icons";
  import logo from "../../../icons/icon.svg";
  import type { Shell, Workspace } from "../bindings.generated";
  import { chordLabel } from "@kartei/mvvm";

  const { shell, workspace }: { shell: Shell; workspace: Workspace } = $props();
  const { label, sync } = $derived(workspace);

  const items = $derived([
    shell.importFile,
    shell.newDatabase,
    shell.openDatabase,
    sync.share.canExecute ? sync.share : sync.stop,
    shell.join,
    shell.showBackups,
    shell.closeDatabase,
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
        {@const Icon = commandIcons[item.icon]}
        <DropdownMenu.Item class="menu-item" onSelect={() => item()}>
          <Icon />
          {item.label}
          <span class="trailing">{chordLabel(item.shortcut ?? "")}</span>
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
