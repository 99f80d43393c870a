<script lang="ts">
  import type { ImportDialog } from "../bindings.generated";
  import Select from "../controls/Select.svelte";

  const { dialog }: { dialog: ImportDialog } = $props();
</script>

<ul aria-label="Questions">
  {#each dialog.doubts as doubt, index (index)}
    {@const label = doubt.question}
    <li>
      <span>{label}</span>
      {#if doubt.about === "dates"}
        <Select
          {label}
          items={doubt.answers}
          bind:value={() => doubt.answer, (order) => dialog.setDateOrder(doubt.column, order)}
        />
      {:else if doubt.about === "numbers"}
        <Select
          {label}
          items={doubt.answers}
          bind:value={() => doubt.answer, (mark) => dialog.setDecimalMark(doubt.column, mark)}
        />
      {:else if doubt.about === "blanks"}
        <Select
          {label}
          items={doubt.answers}
          bind:value={() => doubt.answer, (areBlank) => dialog.setBlanks(doubt.columns, areBlank)}
        />
      {:else}
        <Select
          {label}
          items={doubt.answers}
          bind:value={() => doubt.answer, (isOn) => dialog.setSwitch(doubt.switch, isOn)}
        />
      {/if}
    </li>
  {/each}
</ul>

<style>
  ul {
    display: grid;
    gap: 8px;
    padding: 8px 8px 8px 12px;
    border-radius: var(--radius);
    background: var(--warning-tint);
  }

  li {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(280px, 100%), 1fr));
    align-items: center;
    gap: 4px 12px;
  }
</style>
