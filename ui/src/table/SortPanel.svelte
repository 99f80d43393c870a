<!-- @component The toolbar panel with the fields that the records are sorted by. -->
<script lang="ts">
  import ArrowDownUp from "~icons/lucide/arrow-down-up";
  import Plus from "~icons/lucide/plus";
  import type { Arrangement } from "../bindings.generated";
  import Button from "../controls/Button.svelte";
  import ToolbarPanel from "../controls/ToolbarPanel.svelte";
  import SortKeyView from "./SortKeyView.svelte";

  const { arrangement }: { arrangement: Arrangement } = $props();
  const { sort, fields } = $derived(arrangement);
  /** The field's name if there is exactly one sort key, or else the number of sort keys. */
  const badge = $derived.by(() => {
    if (sort.length !== 1) return sort.length;
    return fields.find(({ id }) => id === sort[0]?.field)?.name;
  });
</script>

<ToolbarPanel label="Sort" icon={ArrowDownUp} {badge} width={400}>
  <p class="muted">{sort.length > 0 ? "Sort by" : "Records are in the order they were added."}</p>
  {#each sort as key, index (index)}
    <SortKeyView {key} {fields} onchange={(changed) => arrangement.setSort(index, changed)} />
  {/each}
  <div>
    <Button
      label={sort.length > 0 ? "Then by another field" : "Sort by a field"}
      look="link"
      icon={Plus}
      command={arrangement.addSort}
    />
  </div>
</ToolbarPanel>
