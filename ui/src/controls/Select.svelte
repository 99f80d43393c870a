<script lang="ts" generics="Value extends string | number | boolean | null">
  import Check from "~icons/lucide/check";
  import ChevronDown from "~icons/lucide/chevron-down";
  import { Select } from "bits-ui";
  import type { Option } from "./menu";

  let {
    label,
    value = $bindable(),
    items,
  }: { label: string; value: Value; items: Option<Value>[] } = $props();

  // Bits UI takes only strings, so it gets each item's index.
  const index = $derived(items.findIndex((item) => item.value === value));
  const chosen = $derived(items[index]);

  let isOpen = $state(false);
  let latestKey = "";

  function pick(picked: string): void {
    // While the list is closed, Bits UI also searches it for the names of keys, such as "Tab".
    if (!isOpen && latestKey.length > 1) return;
    const item = items[Number(picked)];
    if (item) value = item.value;
  }
</script>

<Select.Root
  type="single"
  bind:open={isOpen}
  items={items.map(({ label }, index) => ({ label, value: String(index) }))}
  bind:value={() => String(index), pick}
>
  <Select.Trigger class="field" aria-label={label} onkeydown={(event) => (latestKey = event.key)}>
    {#if chosen?.icon}<chosen.icon class="muted" />{/if}
    <span class="truncated" class:muted={!chosen}>{chosen?.label ?? "Choose"}</span>
    <ChevronDown class="muted" />
  </Select.Trigger>
  <Select.Portal>
    <Select.Content class="floating menu" align="start" sideOffset={4} collisionPadding={8}>
      {#each items as item, place (place)}
        <Select.Item class="menu-item" value={String(place)} label={item.label}>
          {#if item.icon}<item.icon />{/if}
          <span class="truncated">{item.label}</span>
          {#if place === index}<Check />{/if}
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
