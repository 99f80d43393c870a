<!--
  @component
  The workspace's left column: the database's menu, undo and redo, the tables with their saved
  views, and a tip.
-->
<script lang="ts">
  import Copy from "~icons/lucide/copy";
  import Pencil from "~icons/lucide/pencil";
  import Plus from "~icons/lucide/plus";
  import Rss from "~icons/lucide/rss";
  import Table2 from "~icons/lucide/table-2";
  import Trash from "~icons/lucide/trash";
  import type { AppRoute, Shell, TableId, ViewId, Workspace } from "../bindings.generated";
  import CommandButton from "../controls/CommandButton.svelte";
  import { type MenuSections, runIfEnabled } from "../controls/menu";
  import Menu from "../controls/Menu.svelte";
  import { templateOptions } from "../shell/start-options";
  import { layouts } from "../table/layouts";
  import SidebarEntry from "./SidebarEntry.svelte";
  import TipCard from "./TipCard.svelte";
  import DatabaseMenu from "./DatabaseMenu.svelte";

  interface Props {
    shell: Shell;
    workspace: Workspace;
    /** Called when the user has picked a table or a view. */
    onpick: () => void;
  }

  const { shell, workspace, onpick }: Props = $props();
  const sidebar = $derived(workspace.sidebar);

  function go(route: AppRoute): void {
    shell.navigator.go(route);
    onpick();
  }

  function addTableMenu(): MenuSections {
    const newTables = [
      { label: sidebar.newTable.label, icon: Table2, run: runIfEnabled(sidebar.newTable) },
      { label: shell.newLiveTable.label, icon: Rss, run: runIfEnabled(shell.newLiveTable) },
    ];
    const templates = templateOptions(shell).map(({ label, icon, run }) => ({
      label: `${label} template`,
      icon,
      run: shell.useTemplate.canExecute ? run : undefined,
    }));
    return [newTables, templates];
  }

  function tableMenu(table: TableId): MenuSections {
    return [
      [
        { label: "Rename…", icon: Pencil, run: runIfEnabled(sidebar.renameTable, table) },
        { label: "Duplicate", icon: Copy, run: runIfEnabled(sidebar.duplicateTable, table) },
      ],
      [{ label: "Delete the table…", icon: Trash, run: runIfEnabled(sidebar.deleteTable, table) }],
    ];
  }

  function viewMenu(view: ViewId): MenuSections {
    return [
      [{ label: "Rename…", icon: Pencil, run: runIfEnabled(sidebar.renameView, view) }],
      [{ label: "Delete the view", icon: Trash, run: runIfEnabled(sidebar.deleteView, view) }],
    ];
  }
</script>

<aside>
  <header>
    <DatabaseMenu {shell} {workspace} />
    <CommandButton look="icon" command={workspace.undo} />
    <CommandButton look="icon" command={workspace.redo} />
  </header>
  <nav aria-labelledby="tables">
    <div class="heading">
      <h2 id="tables" class="muted">Tables</h2>
      <Menu label="Add a table" sections={addTableMenu}>
        <Plus />
      </Menu>
    </div>
    <ul>
      {#each sidebar.tables as { id, name, link, views, live } (id)}
        <SidebarEntry
          {name}
          icon={live ? Rss : Table2}
          isCurrent={link.isActive}
          onpick={() => go(link.route)}
          menu={tableMenu(id)}
        />
        {#each views as view (view.id)}
          <SidebarEntry
            name={view.name}
            icon={layouts[view.layout].icon}
            isCurrent={view.link.isActive}
            isNested
            onpick={() => go(view.link.route)}
            menu={viewMenu(view.id)}
          />
        {/each}
      {/each}
    </ul>
  </nav>
  <div>
    {#if workspace.current?.$type === "TablePage"}<TipCard tips={shell.tips} />{/if}
  </div>
  <footer>
    <CommandButton command={shell.importFile} />
    <CommandButton look="icon" command={shell.showSettings} />
  </footer>
</aside>

<style>
  aside {
    display: grid;
    grid-template: var(--bar-height) minmax(0, 1fr) auto auto / minmax(0, 1fr);
    height: 100%;
    border-right: 1px solid var(--line);
    background: var(--surface-sunken);
  }

  header {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto auto;
    align-items: center;
    padding: 0 8px;
  }

  nav {
    padding: 0 8px;
    overflow-y: auto;
  }

  h2 {
    padding: 6px 8px;
    font-size: 12px;
  }

  .heading {
    display: flex;
    align-items: center;
    justify-content: space-between;
    padding-right: 2px;
  }

  footer {
    display: flex;
    justify-content: space-between;
    padding: 8px;
  }
</style>
