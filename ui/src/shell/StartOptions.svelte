<!-- @component A row of ways to begin. -->
<script lang="ts" module>
  import BookUser from "~icons/lucide/book-user";
  import Library from "~icons/lucide/library";
  import type { IconComponent } from "../controls/icon";
  import Store from "~icons/lucide/store";
  import type { Shell } from "../bindings.generated";

  interface Start {
    label: string;
    hint: string;
    icon: IconComponent;
    run: () => unknown;
  }

  export function templateOptions(shell: Shell): Start[] {
    const icons = { shop: Store, contacts: BookUser, collection: Library };
    return shell.templates.map(({ template, name, description }) => ({
      label: name,
      hint: description,
      icon: icons[template],
      run: () => shell.useTemplate(template),
    }));
  }
</script>

<script lang="ts">
  const { starts, disabled }: { starts: Start[]; disabled: boolean } = $props();
</script>

<div class="starts">
  {#each starts as { label, hint, icon: Icon, run } (label)}
    <button type="button" {disabled} onclick={() => run()}>
      <Icon />
      <span class="label">{label}</span>
      <span class="hint muted">{hint}</span>
    </button>
  {/each}
</div>

<style>
  .starts {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(168px, 1fr));
    gap: 8px;

    & :global(svg) {
      grid-row: span 2;
      width: 20px;
      height: 20px;
      color: var(--accent);
    }
  }

  button {
    display: grid;
    grid-template-columns: auto 1fr;
    align-items: center;
    column-gap: 12px;
    padding: 12px 16px;
    border: 1px solid var(--line);
    border-radius: var(--radius-large);
    background: var(--surface);

    &:hover:enabled {
      border-color: var(--accent);
    }

    &:disabled {
      opacity: 0.5;
    }
  }

  .label {
    font-weight: 500;
  }

  .hint {
    font-size: 12px;
    line-height: 16px;
  }
</style>
