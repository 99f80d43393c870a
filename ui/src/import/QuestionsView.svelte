<!--
  @component
  The questions that an import asks where a file can be read in more than one way, such as whether
  the day or the month comes first.
-->
<script lang="ts">
  import type { ImportDialog } from "../bindings.generated";
  import Select from "../controls/Select.svelte";

  const { dialog }: { dialog: ImportDialog } = $props();
</script>

<ul aria-label="Questions">
  {#each dialog.questions as question, index (index)}
    {@const label = question.question}
    <li>
      <span>{label}</span>
      {#if question.about === "dates"}
        <Select
          {label}
          items={question.answers}
          bind:value={() => question.answer, (order) => dialog.setDateOrder(question.column, order)}
        />
      {:else if question.about === "numbers"}
        <Select
          {label}
          items={question.answers}
          bind:value={() => question.answer, (mark) => dialog.setDecimalMark(question.column, mark)}
        />
      {:else if question.about === "blanks"}
        <Select
          {label}
          items={question.answers}
          bind:value={
            () => question.answer, (areBlank) => dialog.setBlanks(question.columns, areBlank)
          }
        />
      {:else}
        <Select
          {label}
          items={question.answers}
          bind:value={() => question.answer, (isOn) => dialog.setSwitch(question.switch, isOn)}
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
