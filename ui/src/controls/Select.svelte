<script lang="ts" generics="Value extends string">
  import { Check, ChevronDown, type LucideIcon } from "@lucide/svelte";
  import { Select } from "bits-ui";

  interface Props {
    label: string;
    value: Value;
    items: { value: Value; label: string; icon?: LucideIcon }[];
  }

  let { label, value = $bindable(), items }: Props = $props();
  const chosen = $derived(items.find((item) => item.value === value));
</script>

<Select.Root type="single" {items} bind:value={() => value, (picked) => (value = picked as Value)}>
  <Select.Trigger class="field" aria-label={label}>
    {#if chosen?.icon}<chosen.icon class="muted" />{/if}
    <span class="truncated">{chosen?.label}</span>
    <ChevronDown class="muted" />
  </Select.Trigger>
  <Select.Portal>
    <Select.Content class="floating menu" align="start" sideOffset={4} collisionPadding={8}>
      {#each items as item (item.value)}
        <Select.Item class="menu-item" value={item.value} label={item.label}>
          {#if item.icon}<item.icon />{/if}
          <span class="truncated">{item.label}</span>
          {#if item.value === value}<Check />{/if}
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
