<!--
  @component
  The top of a table's page: its name, the buttons that save or revert a changed view, the search
  box, and the button that adds a record.
-->
<script lang="ts">
  import Save from "~icons/lucide/save";
  import type { TablePage } from "../bindings.generated";
  import Button from "../controls/Button.svelte";
  import CommandButton from "../controls/CommandButton.svelte";
  import { focusRecords } from "../controls/focus";
  import SearchBox from "./SearchBox.svelte";

  const { page }: { page: TablePage } = $props();
  const savedView = $derived(page.viewSaver);
</script>

<header>
  <div class="title">
    <h1 class="truncated">
      {#if savedView.name === null}
        {page.name}
      {:else}
        <span class="muted">{page.name} /</span>
        {savedView.name}
      {/if}
    </h1>
    {#if savedView.isModified}
      <Button
        label="Save view"
        look="outlined"
        icon={Save}
        iconOnlyWhenNarrow
        command={savedView.save}
        onrun={focusRecords}
      />
      <CommandButton look="icon" command={savedView.revert} onrun={focusRecords} />
    {/if}
  </div>
  <div class="search">
    <SearchBox bind:value={page.arrangement.filter.search} onleave={focusRecords} />
  </div>
  <CommandButton
    look="primary"
    command={page.records.add}
    iconOnlyWhenNarrow
    onrun={focusRecords}
  />
</header>

<style>
  header {
    display: grid;
    grid-template-columns: minmax(0, 1fr) minmax(120px, 26%) auto;
    align-items: center;
    column-gap: 8px;
    min-height: var(--bar-height);
    padding: 0 12px 0 16px;
  }

  .title {
    display: flex;
    align-items: center;
    gap: 4px;
  }

  h1 {
    margin-right: 4px;
    font-size: 15px;

    & span {
      font-weight: 400;
    }
  }

  @media (width < 700px) {
    header {
      grid-template: var(--bar-height) auto / minmax(0, 1fr) auto;
      padding: 0 8px 8px;
    }

    .search {
      grid-area: 2 / span 2;
    }

    h1 {
      /* The button that opens the sidebar lies over this corner. */
      padding-left: 40px;

      & span {
        display: none;
      }
    }
  }
</style>
