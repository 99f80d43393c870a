<!-- @component The dialog with the app's settings, its version, and where its log is. -->
<script lang="ts">
  import type { SettingsPage } from "../bindings.generated";
  import Button from "../controls/Button.svelte";
  import DialogFrame from "../controls/DialogFrame.svelte";
  import SelectField from "../controls/SelectField.svelte";

  const { vm }: { vm: SettingsPage } = $props();
</script>

<DialogFrame title="Settings" width={480}>
  <div class="pair">
    <SelectField
      label="Theme"
      bind:value={vm.appearance.theme}
      items={[
        { value: "system", label: "System" },
        { value: "light", label: "Light" },
        { value: "dark", label: "Dark" },
      ]}
    />
    <SelectField
      label="Density"
      bind:value={vm.appearance.density}
      items={[
        { value: "compact", label: "Compact" },
        { value: "regular", label: "Regular" },
        { value: "roomy", label: "Roomy" },
      ]}
    />
    <SelectField
      label="Dates"
      bind:value={vm.appearance.dates}
      items={[
        { value: "iso", label: "2025-12-31" },
        { value: "day-first", label: "31/12/2025" },
        { value: "dotted", label: "31.12.2025" },
        { value: "month-first", label: "12/31/2025" },
      ]}
    />
    <SelectField
      label="Numbers"
      bind:value={vm.appearance.numbers}
      items={[
        { value: "plain", label: "1234.50" },
        { value: "point", label: "1,234.50" },
        { value: "comma", label: "1.234,50" },
        { value: "spaced-comma", label: "1 234,50" },
      ]}
    />
  </div>
  <p class="caption">Formats change how you see and type values, not what is stored or exported.</p>
  <hr />
  <p class="caption selectable">
    Kartei {vm.version}<br />The log holds none of your records. It is in {vm.logFolder}
  </p>
  {#snippet actions()}
    <Button label="Show the tips again" look="outlined" command={vm.tips.restore} />
    <Button label="Done" look="primary" command={vm.close} />
  {/snippet}
</DialogFrame>
