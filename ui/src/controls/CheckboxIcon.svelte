<!-- @component The look of a checkbox. -->
<script lang="ts">
  import Check from "~icons/lucide/check";

  const { isChecked }: { isChecked: boolean } = $props();
</script>

<span class="tick" class:set={isChecked}>
  <Check />
</span>

<style>
  .tick {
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

    &:not(.set) :global(svg) {
      visibility: hidden;
    }
  }

  .set {
    border-color: var(--accent);
    background: var(--accent);
    color: var(--on-accent);
  }
</style>
