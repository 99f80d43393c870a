<!-- @component The field dialog's list of choices, each with a name and a colour. -->
<script lang="ts">
  import ListPlus from "~icons/lucide/list-plus";
  import Plus from "~icons/lucide/plus";
  import X from "~icons/lucide/x";
  import { Select } from "bits-ui";
  import { tick } from "svelte";
  import type { Colour, FieldDialog } from "../bindings.generated";
  import Button from "../controls/Button.svelte";
  import Labelled from "../controls/Labelled.svelte";
  import { dispatchKey } from "@kartei/mvvm";

  const colours: Colour[] = [
    "blue",
    "teal",
    "green",
    "yellow",
    "orange",
    "red",
    "pink",
    "purple",
    "grey",
  ];

  const { dialog }: { dialog: FieldDialog } = $props();

  let list: HTMLElement;

  /** Adds a choice, and focuses its name once its row has been drawn. */
  async function addChoice(): Promise<void> {
    await dialog.choices.add();
    await tick();
    list.querySelector<HTMLElement>("li:last-child input")?.focus();
  }
</script>

<Labelled label="Choices" error={dialog.choicesError}>
  <ul bind:this={list} aria-label="Choices">
    {#each dialog.choices.rows as row, index (row)}
      <li>
        <Select.Root
          type="single"
          bind:value={() => row.colour, (picked) => (row.colour = picked as Colour)}
        >
          <Select.Trigger class="button icon" aria-label="Colour">
            <span class="dot" data-colour={row.colour}></span>
          </Select.Trigger>
          <Select.Portal>
            <Select.Content class="floating menu" align="start" sideOffset={4}>
              {#each colours as colour (colour)}
                <Select.Item class="menu-item" value={colour} label={colour}>
                  <span class="chip name" data-colour={colour}>{colour}</span>
                </Select.Item>
              {/each}
            </Select.Content>
          </Select.Portal>
        </Select.Root>
        <input
          class="field"
          aria-label="Choice"
          spellcheck="false"
          bind:value={row.name}
          onkeydown={(event) => dispatchKey(event, { Enter: addChoice })}
        />
        <Button
          label="Remove this choice"
          look="icon"
          icon={X}
          command={() => dialog.choices.remove(index)}
        />
      </li>
    {/each}
  </ul>
  <div class="actions">
    <Button label="Add a choice" look="link" icon={Plus} command={addChoice} />
    {#if dialog.warnings.length > 0}
      <Button
        label="Add the values in use"
        look="link"
        icon={ListPlus}
        command={dialog.gatherChoices}
      />
    {/if}
  </div>
</Labelled>

<style>
  ul {
    max-height: 200px;
    overflow-y: auto;
  }

  li {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr) auto;
    gap: 4px;
    padding: 2px 0;
  }

  .dot {
    width: 14px;
    height: 14px;
    border-radius: 50%;
    background: var(--hue);
  }

  .name {
    text-transform: capitalize;
  }

  .actions {
    display: flex;
    gap: 16px;
    padding-left: 6px;
  }
</style>
