<!--
  @component
  A notice about the oldest value that was typed into the grid but could not be saved, with buttons
  to edit, retry or discard it.
-->
<script lang="ts">
  import TriangleAlert from "~icons/lucide/triangle-alert";
  import type { TablePage } from "../bindings.generated";
  import Button from "../controls/Button.svelte";
  import { focusRecords } from "../controls/focus";
  import NoticeBar from "../controls/NoticeBar.svelte";
  import { formatCount } from "../format.svelte";

  const { page }: { page: TablePage } = $props();
  const saver = $derived(page.saver);
  const oldest = $derived(saver.unsaved[0]);
  const otherCount = $derived(saver.unsaved.length - 1);
</script>

{#if oldest}
  {@const value = oldest.text === "" ? "A blank" : `“${oldest.text}”`}
  <NoticeBar label="Values that are not saved" icon={TriangleAlert} isAlert>
    {value} was not saved as {oldest.place}. {oldest.reason}
    {#if otherCount > 0}({formatCount(otherCount)} more){/if}
    {#snippet actions()}
      {#if page.layout.$type === "Grid"}
        <Button label="Edit" look="outlined" command={page.grid.editUnsaved} onrun={focusRecords} />
      {/if}
      <Button
        label={oldest.isConflict ? "Use mine" : "Try again"}
        look="outlined"
        command={saver.saveAgain}
        onrun={focusRecords}
      />
      <Button
        label={oldest.isConflict ? "Keep theirs" : "Discard"}
        look="outlined"
        command={saver.discard}
        onrun={focusRecords}
      />
    {/snippet}
  </NoticeBar>
{/if}
