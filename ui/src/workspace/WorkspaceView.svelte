<!--
  @component
  An open database: the sidebar, the tabs, the current page and the status bar. A record's own
  window shows the page alone.
-->
<script lang="ts">
  import { dispatchKey, shortcutsOf } from "@kartei/mvvm";
  import { View } from "@kartei/mvvm/svelte";
  import PanelLeft from "~icons/lucide/panel-left";
  import type { Shell, Workspace } from "../bindings.generated";
  import Button from "../controls/Button.svelte";
  import { Previews, setPreviews } from "../cells/previews";
  import { focusRecordsAfterUpdate } from "../controls/focus";
  import { narrowWindow } from "../controls/narrow-window";
  import { isTyping } from "../shell/text-editing";
  import DatabaseNotices from "./DatabaseNotices.svelte";
  import NoTablesView from "./NoTablesView.svelte";
  import TableView from "../table/TableView.svelte";
  import RecordPageView from "../record/RecordPageView.svelte";
  import TabBar from "./TabBar.svelte";
  import Sidebar from "./Sidebar.svelte";
  import StatusBar from "./StatusBar.svelte";

  const { shell, vm: workspace }: { shell: Shell; vm: Workspace } = $props();

  // A view is never given another view-model, so the first value of `workspace` is the only one.
  // svelte-ignore state_referenced_locally
  setPreviews(new Previews(workspace));

  /** In a narrow window the sidebar is a drawer that opens over the page. */
  let isDrawerOpen = $state(false);
  const drawerCoversPage = $derived(narrowWindow.current && isDrawerOpen);

  // Going to another page closes the drawer.
  $effect(() => {
    if (workspace.current) closeDrawer();
  });

  function openDrawer(): void {
    isDrawerOpen = true;
  }

  function closeDrawer(): void {
    isDrawerOpen = false;
  }

  /** An attachment that gives the drawer the focus for as long as the drawer covers the page. */
  function holdFocus(drawer: HTMLElement): () => void {
    drawer.querySelector<HTMLElement>("[aria-current]")?.focus();
    return focusRecordsAfterUpdate;
  }

  function onkeydown(event: KeyboardEvent): void {
    if (drawerCoversPage) dispatchKey(event, { Escape: closeDrawer });

    // Within a text box, Undo is left to the box, and reverts only the typing.
    if (isTyping(event) || shell.dialogs.stack.length > 0) return;
    dispatchKey(event, shortcutsOf(workspace));
  }
</script>

<svelte:window {onkeydown} />

{#snippet page()}
  <View
    vm={workspace.current}
    views={{ NoTables: NoTablesView, TablePage: TableView, RecordPage: RecordPageView }}
    shared={{ shell, sidebar: workspace.sidebar }}
  />
{/snippet}

{#if workspace.current?.$type === "RecordPage"}
  <main class="alone">{@render page()}</main>
{:else}
  <div class="workspace">
    <div class="side" class:open={isDrawerOpen} {@attach drawerCoversPage && holdFocus}>
      <Sidebar {shell} {workspace} onpick={closeDrawer} />
    </div>
    {#if isDrawerOpen}
      <button type="button" class="backdrop" aria-label="Hide the tables" onclick={closeDrawer}
      ></button>
    {/if}
    <main inert={drawerCoversPage}>
      <div class="drawer-button">
        <Button label="Show the tables" look="icon" icon={PanelLeft} command={openDrawer} />
      </div>
      <TabBar navigator={shell.navigator} tabs={workspace.tabs} />
      <div class="page">{@render page()}</div>
      <DatabaseNotices {workspace} />
    </main>
    <StatusBar {shell} {workspace} />
  </div>
{/if}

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
    display: flex;
    flex-direction: column;
  }

  .page {
    flex: 1;
    min-height: 0;
  }

  .alone {
    height: 100%;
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
      padding: var(--safe-area);
      background: var(--surface-sunken);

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
