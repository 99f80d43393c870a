<!--
  @component
  The open dialogs, stacked in the order they were opened. Each kind of dialog is paired with its
  view here.
-->
<script lang="ts">
  import { View } from "@kartei/mvvm/svelte";
  import { Dialog } from "bits-ui";
  import type { Dialogs } from "../bindings.generated";
  import { returnFocus } from "../controls/focus";
  import FieldDialogView from "../fields/FieldDialogView.svelte";
  import FieldSummaryView from "../fields/FieldSummaryView.svelte";
  import UnsavedDialogView from "../record/UnsavedDialogView.svelte";
  import ImportDialogView from "../import/ImportDialogView.svelte";
  import ExportDialogView from "../table/ExportDialogView.svelte";
  import NameDialogView from "./NameDialogView.svelte";
  import PaletteView from "../actions/PaletteView.svelte";
  import SettingsView from "./SettingsView.svelte";
  import BackupsView from "./BackupsView.svelte";
  import PromptView from "./PromptView.svelte";
  import ConnectDialogView from "../sync/ConnectDialogView.svelte";
  import ConflictsView from "../sync/ConflictsView.svelte";
  import SourceDialogView from "../live/SourceDialogView.svelte";

  const views = {
    BackupsDialog: BackupsView,
    ConflictsDialog: ConflictsView,
    ConnectDialog: ConnectDialogView,
    ExportDialog: ExportDialogView,
    FieldDialog: FieldDialogView,
    FieldSummary: FieldSummaryView,
    ImportDialog: ImportDialogView,
    NameDialog: NameDialogView,
    Palette: PaletteView,
    Prompt: PromptView,
    SettingsPage: SettingsView,
    SourceDialog: SourceDialogView,
    UnsavedDialog: UnsavedDialogView,
  };

  /** These dialogs take a lot of input, which a stray click beside them must not throw away. */
  const IGNORES_OUTSIDE_CLICK = new Set<keyof typeof views>([
    "ConnectDialog",
    "FieldDialog",
    "ImportDialog",
    "SourceDialog",
  ]);

  const { dialogs }: { dialogs: Dialogs } = $props();
</script>

{#each dialogs.stack as dialog (dialog.id)}
  <!-- A dialog is open while it is on the stack. Closing it asks the view-model to remove it. -->
  <Dialog.Root bind:open={() => true, () => dialogs.dismiss(dialog.id)}>
    <Dialog.Portal>
      <Dialog.Overlay class="scrim" />
      <Dialog.Content
        class="floating dialog"
        interactOutsideBehavior={IGNORES_OUTSIDE_CLICK.has(dialog.content.$type)
          ? "ignore"
          : "close"}
        onCloseAutoFocus={returnFocus}
      >
        <View vm={dialog.content} {views} />
      </Dialog.Content>
    </Dialog.Portal>
  </Dialog.Root>
{/each}
