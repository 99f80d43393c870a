<!--
  @component
  Covers the window while a file is dragged over it, and says what a drop would do.
-->
<script lang="ts">
  const { hint }: { hint: string } = $props();
</script>

<div><p class="floating" role="status">{hint}</p></div>

<style>
  div {
    position: fixed;
    z-index: 50;
    inset: 8px;
    display: grid;
    place-items: center;
    border: 2px dashed var(--accent);
    border-radius: var(--radius-large);
    background: color-mix(in srgb, var(--accent-tint) 70%, transparent);
  }

  p {
    max-width: 80%;
    padding: 16px 24px;
    font-size: 15px;
    font-weight: 600;
  }
</style>
