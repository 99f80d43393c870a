<!-- @component A field and a direction to sort or group by, with a button that removes them. -->
<script lang="ts">
  import ArrowDown from "~icons/lucide/arrow-down";
  import ArrowUp from "~icons/lucide/arrow-up";
  import X from "~icons/lucide/x";
  import type { Direction, FieldEntry, SortKey } from "../bindings.generated";
  import Button from "../controls/Button.svelte";
  import type { Option } from "../controls/menu";
  import Select from "../controls/Select.svelte";
  import { fieldOptions } from "../fields/types";

  const directions: Option<Direction>[] = [
    { value: "ascending", label: "Ascending", icon: ArrowUp },
    { value: "descending", label: "Descending", icon: ArrowDown },
  ];

  interface Props {
    key: SortKey;
    fields: FieldEntry[];
    /** Called with the changed key, or with null to remove the key. */
    onchange: (key: SortKey | null) => unknown;
  }

  const { key, fields, onchange }: Props = $props();
</script>

<div>
  <Select
    label="Field"
    items={fieldOptions(fields)}
    bind:value={() => key.field, (field) => onchange({ ...key, field })}
  />
  <Select
    label="Direction"
    items={directions}
    bind:value={() => key.direction, (direction) => onchange({ ...key, direction })}
  />
  <Button label="Remove" look="icon" icon={X} command={() => onchange(null)} />
</div>

<style>
  div {
    display: grid;
    grid-template-columns: minmax(0, 1fr) 144px auto;
    gap: 8px;
    margin-right: -8px;
  }
</style>
