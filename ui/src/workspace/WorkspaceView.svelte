<script lang="ts">
  import { dispatchKey, shortcutsOf } from "@kartei/mvvm";
  import { View } from "@kartei/mvvm/svelte";
  import { PanelLeft } from "@lucide/svelte";
  import type { Shell, Workspace } from "../bindings.generated";
  import Button from "../controls/Button.svelte";
  import NoTablesView from "./NoTablesView.svelte";
  import TableView from "../table/TableView.svelte";
  import Sidebar from "./Sidebar.svelte";
  import StatusBar from "./StatusBar.svelte";

  const { shell, vm: workspace }: { shell: Shell; vm: Workspace } = $props();

  /** In a narrow window the sidebar slides over the table. */
  let isDrawerOpen = $state(false);

  /** Within a text box, Undo is the box's own, and takes back only typing. */
  function onkeydown(event: KeyboardEvent): void {
    const isTyping =
      event.target instanceof Element && event.target.matches("input, textarea.open");
    if (!isTyping && shell.dialogs.stack.length === 0) dispatchKey(event, shortcutsOf(workspace));
  }
</script>

<svelte:window {onkeydown} />

<div class="workspace">
  <div class="side" class:open={isDrawerOpen}>
    <Sidebar {shell} {workspace} onpick={() => (isDrawerOpen = false)} />
  </div>
  {#if isDrawerOpen}
    <button
      type="button"
      class="backdrop"
      aria-label="Hide the tables"
      onclick={() => (isDrawerOpen = false)}
    ></button>
  {/if}
  <main>
    <div class="drawer-button">
      <Button
        label="Show the tables"
        look="icon"
        icon={PanelLeft}
        command={() => (isDrawerOpen = true)}
      />
    </div>
    <View
      vm={workspace.current}
      views={{ NoTables: NoTablesView, TablePage: TableView }}
      shared={{ shell }}
    />
  </main>
  <StatusBar {shell} page={workspace.current?.$type === "TablePage" ? workspace.current : null} />
</div>

<style>
  .workspace {
    display: grid;
    grid-template: minmax(0, 1fr) auto / 248px minmax(0, 1fr);
    height: 100%;
  }

  .side {
    grid-row: span 2;
  }

  main {
    position: relative;
  }

  .drawer-button,
  .backdrop {
    display: none;
  }

  @media (width < 700px) {
    .workspace {
      grid-template-columns: minmax(0, 1fr);
    }

    .side {
      position: fixed;
      z-index: 11;
      inset: 0 auto 0 0;
      width: 280px;

      &:not(.open) {
        display: none;
      }
    }

    .backdrop {
      position: fixed;
      z-index: 10;
      inset: 0;
      display: block;
      background: var(--scrim);
    }

    .drawer-button {
      position: absolute;
      top: 8px;
      left: 4px;
      display: block;
    }
  }
</style>
