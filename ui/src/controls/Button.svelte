<script lang="ts">
  import type { Command } from "@kartei/mvvm";
  import type { IconComponent } from "./icon";
  import { chordLabel } from "@kartei/mvvm";

  interface Props {
    label: string;
    /** A command runs on a click, and disables the button while it cannot. So does having none. */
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
  const hint = $derived(
    shortcut ? `${label} (${chordLabel(shortcut)})` : look === "icon" ? label : undefined,
  );
</script>

<button
  type="button"
  class="button {look}"
  aria-label={label}
  title={hint}
  disabled={!command || ("canExecute" in command && !command.canExecute)}
  onclick={() => {
    command?.();
    onrun?.();
  }}
>
  {#if Icon}<Icon />{/if}
  {#if look !== "icon"}<span class:hidden-when-narrow={iconOnlyWhenNarrow}>{label}</span>{/if}
</button>

<style>
  @media (width < 900px) {
    .hidden-when-narrow {
      display: none;
    }
  }
</style>
