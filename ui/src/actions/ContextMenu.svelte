<!-- @component The context menu for the selected records. Its parent calls `open`. -->
<script lang="ts">
  import { DropdownMenu } from "bits-ui";
  import type { Actions } from "../bindings.generated";
  import MenuContent from "../controls/MenuContent.svelte";
  import { selectionSections } from "./entries";

  const { actions }: { actions: Actions } = $props();

  let isOpen = $state(false);
  let anchor = $state.raw<DOMRect>();

  /** Opens the menu next to `at`, a rectangle in viewport coordinates. */
  export function open(at: DOMRect): void {
    anchor = at;
    isOpen = true;
  }
</script>

<DropdownMenu.Root bind:open={isOpen}>
  {#key anchor}
    {#if anchor}
      {@const bounds = anchor}
      <MenuContent
        aria-label="Selection"
        sections={() => selectionSections(actions)}
        customAnchor={{ getBoundingClientRect: () => bounds }}
      />
    {/if}
  {/key}
</DropdownMenu.Root>
