<!-- @component The box of a checkbox, without any behaviour. -->
<script lang="ts">
  import Check from "~icons/lucide/check";

  const { isChecked }: { isChecked: boolean } = $props();
</script>

<span class="checkbox-icon" class:checked={isChecked}>
  <Check />
</span>

<style>
  .checkbox-icon {
    display: grid;
    flex: none;
    place-items: center;
    width: 16px;
    height: 16px;
    border: 1px solid var(--line-strong);
    border-radius: 4px;

    & :global(svg) {
      width: 12px;
      height: 12px;
      stroke-width: 3;
    }

    &:not(.checked) :global(svg) {
      visibility: hidden;
    }
  }

  .checked {
    border-color: var(--accent);
    background: var(--accent);
    color: var(--on-accent);
  }
</style>
