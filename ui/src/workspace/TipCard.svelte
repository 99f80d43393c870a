<!-- @component The next tip that the user has not dismissed, if there is one. -->
<script lang="ts">
  import { chordLabel } from "@kartei/mvvm";
  import Lightbulb from "~icons/lucide/lightbulb";
  import X from "~icons/lucide/x";
  import type { Tips } from "../bindings.generated";
  import Button from "../controls/Button.svelte";

  const { tips }: { tips: Tips } = $props();
  const tip = $derived(tips.waiting[0]);
</script>

{#if tip}
  <section aria-label="Tip">
    <header>
      <Lightbulb />
      <h2>{tip.title}</h2>
      <Button label="Hide all tips" look="icon" icon={X} command={() => tips.dismissAll()} />
    </header>
    <p class="muted">
      {tip.text}
      {#if tip.shortcut}({chordLabel(tip.shortcut)}){/if}
    </p>
    <footer>
      <Button
        label={tips.waiting.length > 1 ? "Next tip" : "Got it"}
        look="link"
        command={() => tips.dismiss()}
      />
    </footer>
  </section>
{/if}

<style>
  section {
    margin: 8px 8px 0;
    padding: 4px 12px;
    border: 1px solid var(--line);
    border-radius: var(--radius-large);
    background: var(--surface);
  }

  header,
  footer {
    display: flex;
    align-items: center;
    justify-content: space-between;
    gap: 6px;
  }

  header {
    margin-right: -8px;

    & > :global(svg) {
      color: var(--accent);
    }
  }

  h2 {
    flex: 1;
  }
</style>
