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

  function viewFor(viewModel: Union): Component<{ vm: Union }> {
    const typeName = viewModel.$type as Union["$type"];
    return views[typeName] as Component<{ vm: Union }>;
  }
</script>

<!--
  This is a keyed loop over one view-model or none. Each component thus keeps the view-model that it
  was created for, even while it is being replaced.
-->
{#each vm ? [vm] : [] as shown (shown)}
  {@const ShownView = viewFor(shown)}
  <ShownView {...shared} vm={shown} />
{/each}
