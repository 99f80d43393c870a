<script lang="ts">
  import { selectOnMount } from "./focus";
  import Labelled from "./Labelled.svelte";

  interface Props {
    label: string;
    value: string;
    error: string | null;
    placeholder?: string;
    isFirst?: boolean;
  }

  let { label, value = $bindable(), error, placeholder, isFirst = false }: Props = $props();
</script>

<Labelled {label} {error}>
  <input
    class="field"
    aria-label={label}
    aria-invalid={error !== null}
    {placeholder}
    spellcheck="false"
    autocomplete="off"
    bind:value
    {@attach isFirst && selectOnMount}
  />
</Labelled>
