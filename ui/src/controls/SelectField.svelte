<script lang="ts" generics="Value extends string | number | null">
  import Labelled from "./Labelled.svelte";
  import type { Option } from "./menu";
  import Select from "./Select.svelte";

  let {
    label,
    value = $bindable(),
    items,
  }: { label: string; value: Value; items: Option<Value>[] } = $props();
</script>

<Labelled {label}><Select {label} {items} bind:value /></Labelled>
