<!-- @component The oldest of the values that were typed into the grid and refused. -->
<script lang="ts">
  import TriangleAlert from "~icons/lucide/triangle-alert";
  import type { TablePage } from "../bindings.generated";
  import Button from "../controls/Button.svelte";
  import { focusRecords } from "../controls/focus";
  import NoticeBar from "../controls/NoticeBar.svelte";
  import { formatCount } from "../format.svelte";

  const { page }: { page: TablePage } = $props();
  const saver = $derived(page.grid.saver);
  const first = $derived(saver.unsaved[0]);
</script>

{#if first}
  <NoticeBar label="Values that are not saved" icon={TriangleAlert} isAlert>
    {first.text === "" ? "A blank" : `“${first.text}”`} was not saved as {first.place}. {first.reason}
    {#if saver.unsaved.length > 1}({formatCount(saver.unsaved.length - 1)} more){/if}
    {#snippet actions()}
      {#if page.arrangement.layout === "grid"}
        <Button label="Edit" look="outlined" command={page.grid.editUnsaved} onrun={focusRecords} />
      {/if}
      <Button
        label={first.isConflict ? "Use mine" : "Try again"}
        look="outlined"
        command={saver.saveAgain}
        onrun={focusRecords}
      />
      <Button
        label={first.isConflict ? "Keep theirs" : "Discard"}
        look="outlined"
        command={saver.discard}
        onrun={focusRecords}
      />
    {/snippet}
  </NoticeBar>
{/if}
