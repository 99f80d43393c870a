<script lang="ts">
  import { Check, Moon, Sun, Monitor } from "@lucide/svelte";
  import { DropdownMenu } from "bits-ui";
  import type { Theme } from "../bindings.generated";

  let { theme = $bindable() }: { theme: Theme } = $props();

  const themes = {
    system: { label: "Match the system", icon: Monitor },
    light: { label: "Light", icon: Sun },
    dark: { label: "Dark", icon: Moon },
  };
  const Icon = $derived(themes[theme].icon);
</script>

<DropdownMenu.Root>
  <DropdownMenu.Trigger class="button icon" aria-label="Appearance" title="Appearance">
    <Icon />
  </DropdownMenu.Trigger>
  <DropdownMenu.Portal>
    <DropdownMenu.Content class="floating menu" align="start" sideOffset={4} collisionPadding={8}>
      <DropdownMenu.RadioGroup bind:value={() => theme, (picked) => (theme = picked as Theme)}>
        {#each Object.entries(themes) as [value, choice] (value)}
          <DropdownMenu.RadioItem class="menu-item" {value}>
            <choice.icon />
            {choice.label}
            <span
              class="trailing"
              style:visibility={value === theme ? "visible" : "hidden"}
              style:display="flex"
            >
              <Check />
            </span>
          </DropdownMenu.RadioItem>
        {/each}
      </DropdownMenu.RadioGroup>
    </DropdownMenu.Content>
  </DropdownMenu.Portal>
</DropdownMenu.Root>
