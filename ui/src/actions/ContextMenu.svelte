<script lang="ts">
  import { DropdownMenu } from "bits-ui";
  import type { Actions } from "../bindings.generated";
  import MenuContent from "../controls/MenuContent.svelte";
  import { selectionEntries } from "./entries";

  const { actions }: { actions: Actions } = $props();

  let isOpen = $state(false);
  let place = $state.raw<DOMRect>();

  export function open(at: DOMRect): void {
    place = at;
    isOpen = true;
  }
</script>

<DropdownMenu.Root bind:open={isOpen}>
  {#key place}
    {#if place}{@const bounds = place}
      <MenuContent
        aria-label="Selection"
        sections={() => selectionEntries(actions)}
        customAnchor={{ getBoundingClientRect: () => bounds }}
      />
    {/if}
  {/key}
</DropdownMenu.Root>
