<!--
  @component
  The database's name at the top of the sidebar, which opens a menu of commands for whole databases.
-->
<script lang="ts">
  import ChevronsUpDown from "~icons/lucide/chevrons-up-down";
  import { DropdownMenu } from "bits-ui";
  import { commandIcons } from "../controls/command-icons";
  import logo from "../../../icons/icon.svg";
  import type { Shell, Workspace } from "../bindings.generated";
  import { chordLabel } from "@kartei/mvvm";

  const { shell, workspace }: { shell: Shell; workspace: Workspace } = $props();
  const { label, sync } = $derived(workspace);

  const commands = $derived([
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
      <p class="folder muted">Saved in {label.folder}</p>
      <DropdownMenu.Separator class="menu-separator" />
      {#each commands as command (command.label)}
        {@const Icon = commandIcons[command.icon]}
        <DropdownMenu.Item class="menu-item" onSelect={() => command()}>
          <Icon />
          {command.label}
          <span class="trailing">{chordLabel(command.shortcut ?? "")}</span>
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

  .folder {
    padding: 4px 8px;
    font-size: 12px;
    overflow-wrap: anywhere;
  }
</style>
