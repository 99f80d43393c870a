<!-- @component As many commands as there is room for. The others are in a menu. -->
<script lang="ts">
  import Ellipsis from "~icons/lucide/ellipsis";
  import type { Actions } from "../bindings.generated";
  import Menu from "../controls/Menu.svelte";
  import { entriesOf } from "./entries";
  import EntryButton from "./EntryButton.svelte";

  const { actions }: { actions: Actions } = $props();

  let width = $state(0);
  /** The buttons are square, so this is their width too. */
  let height = $state(1);

  const entries = $derived(entriesOf(actions, (item) => item.isOnBar).flat());
  const room = $derived(Math.max(0, Math.floor(width / height) - 1));
  const overflow = $derived(entries.slice(room));
</script>

<div role="group" aria-label="Commands" bind:clientWidth={width} bind:clientHeight={height}>
  {#each entries.slice(0, room) as entry (entry.label)}<EntryButton {entry} />{/each}
  <Menu
    label="More commands"
    align="end"
    sections={() => [
      ...(overflow.length > 0 ? [overflow] : []),
      ...entriesOf(actions, ({ id }) => ["undo", "redo", "palette", "settings"].includes(id)),
    ]}
  >
    <Ellipsis />
  </Menu>
</div>

<style>
  div {
    display: flex;
    flex: 1 0 var(--control-height);
    justify-content: end;
    min-width: 0;
  }
</style>
