<!-- @component Shows a view-model with the view for its type. A type without a view is a type error. -->
<script lang="ts" generics="Union extends ViewModel, Shared extends object = object">
  import type { Component } from "svelte";
  import type { ViewModel } from "./types.js";
  import type { Views } from "./views.js";

  interface Props {
    vm: Union | null;
    views: NoInfer<Views<Union, Shared>>;
    /** Further props for whichever view is shown. */
    shared?: Shared;
  }

  const { vm, views, shared }: Props = $props();
</script>

<!-- Keyed, so that a view only ever sees the one view-model that it was made for. -->
{#each vm ? [vm] : [] as shown (shown)}
  {@const Chosen = views[shown.$type as Union["$type"]] as Component<{ vm: Union }>}
  <Chosen {...shared} vm={shown} />
{/each}
