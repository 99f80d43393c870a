<!-- @component A drop-down list to choose one value from. -->
<script lang="ts" generics="Value extends string | number | boolean | null">
  import Check from "~icons/lucide/check";
  import ChevronDown from "~icons/lucide/chevron-down";
  import { Select } from "bits-ui";
  import type { Option } from "./menu";

  interface Props {
    label: string;
    value: Value;
    items: Option<Value>[];
  }

  let { label, value = $bindable(), items }: Props = $props();

  // Bits UI takes only strings as values, so it is given each item's index instead.
  const chosenIndex = $derived(items.findIndex((item) => item.value === value));
  const chosen = $derived(items[chosenIndex]);

  let isOpen = $state(false);
  let latestKey = "";

  function pick(index: string): void {
    // While the list is closed, Bits UI picks the item that matches what is typed. It also
    // treats key names such as "Tab" as typed text, so a pick after a named key is ignored.
    const isNamedKey = latestKey.length > 1;
    if (!isOpen && isNamedKey) return;

    const item = items[Number(index)];
    if (item) value = item.value;
  }
</script>

<Select.Root
  type="single"
  bind:open={isOpen}
  items={items.map(({ label }, index) => ({ label, value: String(index) }))}
  bind:value={() => String(chosenIndex), pick}
>
  <Select.Trigger class="field" aria-label={label} onkeydown={(event) => (latestKey = event.key)}>
    {#if chosen?.icon}<chosen.icon class="muted" />{/if}
    <span class="truncated" class:muted={!chosen}>{chosen?.label ?? "Choose"}</span>
    <ChevronDown class="muted" />
  </Select.Trigger>
  <Select.Portal>
    <Select.Content class="floating menu" align="start" sideOffset={4} collisionPadding={8}>
      {#each items as item, index (index)}
        <Select.Item class="menu-item" value={String(index)} label={item.label}>
          {#if item.icon}<item.icon />{/if}
          <span class="truncated">{item.label}</span>
          {#if index === chosenIndex}<Check />{/if}
        </Select.Item>
      {/each}
    </Select.Content>
  </Select.Portal>
</Select.Root>

<style>
  span {
    flex: 1;
  }
</style>
