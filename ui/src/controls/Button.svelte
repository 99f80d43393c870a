<!-- @component A button that runs a view-model's command or a plain function. -->
<script lang="ts">
  import { chordLabel, type Command } from "@kartei/mvvm";
  import type { IconComponent } from "./icon";

  interface Props {
    label: string;
    /** What a click runs. The button is disabled without a command, or while it cannot execute. */
    command: Command | (() => unknown) | undefined;
    icon?: IconComponent;
    shortcut?: string;
    look?: "plain" | "link" | "icon" | "outlined" | "primary" | "danger";
    /** In a narrow window, show only the icon. */
    iconOnlyWhenNarrow?: boolean;
    /** Called once the command has been started. */
    onrun?: () => unknown;
  }

  const {
    label,
    command,
    icon: Icon,
    shortcut,
    look = "plain",
    iconOnlyWhenNarrow = false,
    onrun,
  }: Props = $props();
  const tooltip = $derived.by(() => {
    if (shortcut) return `${label} (${chordLabel(shortcut)})`;
    return look === "icon" ? label : undefined;
  });

  const isEnabled = $derived.by(() => {
    if (!command) return false;
    // A plain function has no `canExecute`, and is always enabled.
    return "canExecute" in command ? command.canExecute : true;
  });

  function onclick(): void {
    command?.();
    onrun?.();
  }
</script>

<button
  type="button"
  class="button {look}"
  aria-label={label}
  title={tooltip}
  disabled={!isEnabled}
  {onclick}
>
  {#if Icon}<Icon />{/if}
  {#if look !== "icon"}
    <span class:hidden-when-narrow={iconOnlyWhenNarrow}>{label}</span>
  {/if}
</button>

<style>
  @media (width < 900px) {
    .hidden-when-narrow {
      display: none;
    }
  }
</style>
