<!-- @component The page that follows a successful sign-up. -->
<script lang="ts">
  import type { Thanks } from "./bindings.generated";

  const { vm }: { vm: Thanks } = $props();
</script>

<h1>Thanks, {vm.email}</h1>
