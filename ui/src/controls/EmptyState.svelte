<!--
  @component
  Fills an area that has nothing to show with an icon, an explanation, and its children as buttons.
-->
<script lang="ts">
  import type { IconComponent } from "./icon";
  import type { Snippet } from "svelte";

  interface Props {
    icon: IconComponent;
    title: string;
    text: string;
    children?: Snippet;
  }

  const { icon: Icon, title, text, children }: Props = $props();
</script>

<div class="state">
  <div class="badge"><Icon /></div>
  <h2>{title}</h2>
  <p class="muted">{text}</p>
  <div class="actions">{@render children?.()}</div>
</div>

<style>
  .state {
    display: grid;
    place-content: center;
    justify-items: center;
    gap: 4px;
    height: 100%;
    padding: 24px 24px 64px;
    text-align: center;
  }

  .badge {
    display: grid;
    place-items: center;
    width: 48px;
    height: 48px;
    margin-bottom: 12px;
    border-radius: 12px;
    background: var(--hover);
    color: var(--text-muted);

    & :global(svg) {
      width: 24px;
      height: 24px;
    }
  }

  h2 {
    font-size: 15px;
  }

  p {
    max-width: 360px;
    overflow-wrap: anywhere;
  }

  .actions {
    display: flex;
    gap: 8px;
    margin-top: 12px;
  }
</style>
