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

  // A view keeps its view-model for life.
  // svelte-ignore state_referenced_locally
  setPreviews(new Previews(workspace));

  /** In a narrow window the sidebar slides over the table. */
  let isDrawerOpen = $state(false);

  const isCovered = $derived(narrowWindow.current && isDrawerOpen);

  $effect(() => {
    if (workspace.current) isDrawerOpen = false;
  });

  function takeFocus(side: HTMLElement): () => void {
    side.querySelector<HTMLElement>("[aria-current]")?.focus();
    return focusRecordsAfterUpdate;
  }

  /** Within a text box, Undo is the box's own, and takes back only typing. */
  function onkeydown(event: KeyboardEvent): void {
    if (isCovered) dispatchKey(event, { Escape: () => (isDrawerOpen = false) });
    if (!isTyping(event) && shell.dialogs.stack.length === 0)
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
    <div class="side" class:open={isDrawerOpen} {@attach isCovered && takeFocus}>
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
    <main inert={isCovered}>
      <div class="drawer-button">
        <Button
          label="Show the tables"
          look="icon"
          icon={PanelLeft}
          command={() => (isDrawerOpen = true)}
        />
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
