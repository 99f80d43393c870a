<script lang="ts">
  import { dispatchKey } from "@kartei/mvvm";
  import ContextMenu from "../actions/ContextMenu.svelte";
  import SelectionBar from "../actions/SelectionBar.svelte";
  import { tick } from "svelte";
  import { focusRecords, narrowWindow } from "../controls/focus";
  import { isTyping } from "../shell/text-editing";
  import type { Shell, TablePage } from "../bindings.generated";
  import GalleryView from "../cards/GalleryView.svelte";
  import ListView from "../cards/ListView.svelte";
  import GridView from "../grid/GridView.svelte";
  import UnsavedBar from "../grid/UnsavedBar.svelte";
  import RecordPaneView from "../record/RecordPaneView.svelte";
  import NoRecordsOverlay from "./NoRecordsOverlay.svelte";
  import TitleBar from "./TitleBar.svelte";
  import Toolbar from "./Toolbar.svelte";
  import SourceBarView from "../live/SourceBarView.svelte";

  const { shell, vm: page }: { shell: Shell; vm: TablePage } = $props();

  const layout = $derived(page.arrangement.layout);
  const Records = $derived({ grid: GridView, list: ListView, gallery: GalleryView }[layout]);

  const isCovered = $derived(narrowWindow.current && page.pane.isOpen);

  let menu: ContextMenu;

  /** Not a box of the form, which would bring up a phone's keyboard. */
  function takeFocus(pane: HTMLElement): () => void {
    pane.focus();
    return () => void tick().then(focusRecords);
  }

  function oncontextmenu(event: MouseEvent): void {
    const isOnRecord =
      event.target instanceof Element && event.target.closest("[role=row]:has([role=gridcell])");
    if (isOnRecord) menu.open(new DOMRect(event.clientX, event.clientY));
  }

  function onkeydown(event: KeyboardEvent): void {
    const cursor = document.getElementById(
      document.activeElement?.getAttribute("aria-activedescendant") ?? "",
    );
    if (!cursor || isTyping(event)) return;
    const open = (): void => menu.open(cursor.getBoundingClientRect());
    dispatchKey(event, { ContextMenu: open, "Shift+F10": open });
  }
</script>

<div class="table" class:opened={page.pane.isOpen}>
  <div inert={isCovered}>
    <TitleBar {page} /><Toolbar {page} actions={shell.actions} /><SourceBarView bar={page.source} />
  </div>
  <ContextMenu bind:this={menu} actions={shell.actions} />
  <div class="content" data-layout={layout}>
    <div class="records" inert={isCovered} role="presentation" {oncontextmenu} {onkeydown}>
      <Records {page} />
      <NoRecordsOverlay {shell} {page} />
      {#if page.grid.selectedCount > 1}<SelectionBar
          actions={shell.actions}
          count={page.grid.selectedCount}
        />{/if}
    </div>
    {#if page.pane.isShown}
      <div
        class="pane"
        role="presentation"
        tabindex="-1"
        onkeydown={(event) => isCovered && dispatchKey(event, { Escape: page.pane.close })}
        {@attach isCovered && takeFocus}
      >
        <RecordPaneView {page} onnavigate={shell.navigator.go} />
      </div>
    {/if}
  </div>
  <!-- Below the records, so that they do not move under the pointer when it appears. -->
  <UnsavedBar {page} />
</div>

<style>
  .table {
    display: grid;
    grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
    height: 100%;
  }

  .content {
    display: flex;
  }

  .records {
    position: relative;
    flex: 1;
    min-width: 0;
    isolation: isolate;
  }

  .pane {
    flex: 0 0 min(380px, 55%);
    min-width: 0;
    border-left: 1px solid var(--line);
    outline: none;
  }

  @media (width >= 700px) {
    [data-layout="list"] {
      --close-display: none;

      & .records {
        flex: 0 0 min(360px, 45%);
      }

      & .pane {
        flex: 1;
      }
    }
  }

  /* The record is a page of its own, on top of the others. */
  @media (width < 700px) {
    .pane {
      position: fixed;
      z-index: 9;
      inset: 0;
      padding: var(--safe-area);
      border: 0;
      background: var(--surface);
    }

    .table:not(.opened) .pane {
      display: none;
    }
  }
</style>
