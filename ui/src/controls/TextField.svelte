<!-- @component A one-line text box with a caption above it, and an error or a hint below it. -->
<script lang="ts">
  import { selectOnMount } from "./focus";
  import Labelled from "./Labelled.svelte";

  interface Props {
    label: string;
    value: string;
    error: string | null;
    placeholder?: string;
    /** Shown below, unless there is an error. */
    hint?: string;
    hasInitialFocus?: boolean;
    isSecret?: boolean;
  }

  let {
    label,
    value = $bindable(),
    error,
    placeholder,
    hint,
    hasInitialFocus = false,
    isSecret = false,
  }: Props = $props();
</script>

<Labelled {label} {error}>
  <input
    class="field"
    type={isSecret ? "password" : "text"}
    aria-label={label}
    aria-invalid={error !== null}
    {placeholder}
    spellcheck="false"
    autocomplete="off"
    bind:value
    {@attach hasInitialFocus && selectOnMount}
  />
  {#if hint && !error}<p class="caption">{hint}</p>{/if}
</Labelled>
