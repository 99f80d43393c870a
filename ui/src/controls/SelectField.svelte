<!-- @component A drop-down list with a caption above it. -->
<script lang="ts" generics="Value extends string | number | null">
  import Labelled from "./Labelled.svelte";
  import type { Option } from "./menu";
  import Select from "./Select.svelte";

  interface Props {
    label: string;
    value: Value;
    items: Option<Value>[];
  }

  let { label, value = $bindable(), items }: Props = $props();
</script>

<Labelled {label}><Select {label} {items} bind:value /></Labelled>
