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

  const { dialogs }: { dialogs: Dialogs } = $props();
</script>

{#each dialogs.stack as dialog (dialog.id)}
  <Dialog.Root bind:open={() => true, () => dialogs.dismiss(dialog.id)}>
    <Dialog.Portal>
      <Dialog.Overlay class="scrim" />
      <Dialog.Content
        class="floating dialog"
        interactOutsideBehavior={[
          "FieldDialog",
          "ImportDialog",
          "ConnectDialog",
          "SourceDialog",
        ].includes(dialog.content.$type)
          ? "ignore"
          : "close"}
        onCloseAutoFocus={returnFocus}
      >
        <View
          vm={dialog.content}
          views={{
            Prompt: PromptView,
            ConnectDialog: ConnectDialogView,
            ConflictsDialog: ConflictsView,
            SourceDialog: SourceDialogView,
            BackupsDialog: BackupsView,
            Palette: PaletteView,
            SettingsPage: SettingsView,
            ImportDialog: ImportDialogView,
            ExportDialog: ExportDialogView,
            NameDialog: NameDialogView,
            UnsavedDialog: UnsavedDialogView,
            FieldDialog: FieldDialogView,
            FieldSummary: FieldSummaryView,
          }}
        />
      </Dialog.Content>
    </Dialog.Portal>
  </Dialog.Root>
{/each}
