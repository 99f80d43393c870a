<!--
  @component
  The page of a table: its title and toolbar, its records in the chosen layout, and the form of the
  current record beside them.
-->
<script lang="ts">
  import { dispatchKey } from "@kartei/mvvm";
  import { View } from "@kartei/mvvm/svelte";
  import ContextMenu from "../actions/ContextMenu.svelte";
  import SelectionBar from "../actions/SelectionBar.svelte";
  import type { Shell, TablePage } from "../bindings.generated";
  import { focusRecordsAfterUpdate } from "../controls/focus";
  import { happenedWithin } from "../controls/mouse";
  import { narrowWindow } from "../controls/narrow-window";
  import UnsavedBar from "../grid/UnsavedBar.svelte";
  import SourceBarView from "../live/SourceBarView.svelte";
  import RecordPaneView from "../record/RecordPaneView.svelte";
  import { isTyping } from "../shell/text-editing";
  import { layoutViews } from "./layouts";
  import NoRecordsOverlay from "./NoRecordsOverlay.svelte";
  import TitleBar from "./TitleBar.svelte";
  import Toolbar from "./Toolbar.svelte";

  const { shell, vm: page }: { shell: Shell; vm: TablePage } = $props();

  const formCoversPage = $derived(narrowWindow.current && page.pane.isOpen);

  let contextMenu: ContextMenu;

  /** An attachment that gives the form's pane the focus for as long as the pane covers the page. */
  function holdFocus(pane: HTMLElement): () => void {
    // Focusing one of the form's text boxes would bring up a phone's keyboard.
    pane.focus();
    return focusRecordsAfterUpdate;
  }

  function closeCoveringFormOnEscape(event: KeyboardEvent): void {
    if (formCoversPage) dispatchKey(event, { Escape: page.pane.close });
  }

  function openMenuAtPointer(event: MouseEvent): void {
    if (happenedWithin(event, "[role=row]:has([role=gridcell])")) {
      contextMenu.open(new DOMRect(event.clientX, event.clientY));
    }
  }

  function openMenuAtCursorOnMenuKey(event: KeyboardEvent): void {
    const cursorId = document.activeElement?.getAttribute("aria-activedescendant");
    const cursor = cursorId ? document.getElementById(cursorId) : null;
    if (!cursor || isTyping(event)) return;

    const open = (): void => contextMenu.open(cursor.getBoundingClientRect());
    dispatchKey(event, { ContextMenu: open, "Shift+F10": open });
  }
</script>

<div class="table" class:form-open={page.pane.isOpen}>
  <div inert={formCoversPage}>
    <TitleBar {page} />
    <Toolbar {page} actions={shell.actions} />
    <SourceBarView bar={page.source} />
  </div>
  <ContextMenu bind:this={contextMenu} actions={shell.actions} />
  <div class="content" class:form-first={page.pane.isAlwaysShown}>
    <div
      class="records"
      inert={formCoversPage}
      role="presentation"
      oncontextmenu={openMenuAtPointer}
      onkeydown={openMenuAtCursorOnMenuKey}
    >
      <View vm={page.layout} views={layoutViews} shared={{ page }} />
      <NoRecordsOverlay {shell} {page} />
      {#if page.selection.count > 1}
        <SelectionBar actions={shell.actions} count={page.selection.count} />
      {/if}
    </div>
    {#if page.pane.isShown}
      <div
        class="pane"
        role="presentation"
        tabindex="-1"
        onkeydown={closeCoveringFormOnEscape}
        {@attach formCoversPage && holdFocus}
      >
        <RecordPaneView {page} onnavigate={shell.navigator.go} />
      </div>
    {/if}
  </div>
  <!-- The bar is below the records, so that they do not move under the pointer when it appears. -->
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

  /* A form that is a part of the layout takes most of the room, and has no close button. */
  @media (width >= 700px) {
    .form-first {
      --close-display: none;

      & .records {
        flex: 0 0 min(360px, 45%);
      }

      & .pane {
        flex: 1;
      }
    }
  }

  /* In a narrow window the form covers the whole page. */
  @media (width < 700px) {
    .pane {
      position: fixed;
      z-index: 9;
      inset: 0;
      padding: var(--safe-area);
      border: 0;
      background: var(--surface);
    }

    .table:not(.form-open) .pane {
      display: none;
    }
  }
</style>
