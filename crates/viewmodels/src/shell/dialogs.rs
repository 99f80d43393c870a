//! The list of all the app's dialogs. A new dialog is added here, and nowhere else in Rust.

use kartei_mvvm::Vm;
use serde::Serialize;
use specta::datatype::DataType;
use specta::{Type, Types};

use super::backups::BackupsDialog;
use super::palette::Palette;
use crate::controls::NameDialog;
use crate::export::ExportDialog;
use crate::field::{FieldDialog, FieldSummary};
use crate::import::ImportDialog;
use crate::live::SourceDialog;
use crate::record::UnsavedDialog;
use crate::settings::SettingsPage;
use crate::sync::{ConflictsDialog, ConnectDialog};
use crate::window::{AnyDialog, ListedDialog};

/// Allows each dialog to be shown, and puts it in the TypeScript union `AppDialog`. A dialog that
/// has no view is thus a type error in TypeScript.
macro_rules! list_dialogs {
    ($($dialog:ident),* $(,)?) => {
        $(impl ListedDialog for $dialog {})*

        #[derive(Serialize, Type)]
        #[serde(untagged)]
        #[expect(dead_code, reason = "it only describes `AnyDialog` to TypeScript")]
        enum AppDialog {
            $($dialog(Vm<$dialog>)),*
        }
    };
}

list_dialogs![
    NameDialog,
    UnsavedDialog,
    FieldDialog,
    ImportDialog,
    ExportDialog,
    SettingsPage,
    BackupsDialog,
    Palette,
    FieldSummary,
    ConnectDialog,
    ConflictsDialog,
    SourceDialog,
];

/// `AnyDialog` is defined in `window/any_dialog.rs`, which does not know the dialogs.
impl Type for AnyDialog {
    fn definition(types: &mut Types) -> DataType {
        AppDialog::definition(types)
    }
}
