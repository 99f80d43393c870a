<!-- @component A button that takes its label, icon and shortcut from its command. -->
<script lang="ts">
  import type { ComponentProps } from "svelte";
  import Button from "./Button.svelte";
  import { commandIcons, type LabelledCommand } from "./command-icons";

  type Props = { command: LabelledCommand } & Pick<
    ComponentProps<typeof Button>,
    "look" | "iconOnlyWhenNarrow" | "onrun"
  >;

  const { command, ...rest }: Props = $props();
</script>

<Button
  {command}
  label={command.label}
  icon={commandIcons[command.icon]}
  shortcut={command.shortcut ?? undefined}
  {...rest}
/>
