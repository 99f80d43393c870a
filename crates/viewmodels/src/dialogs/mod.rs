//! The app's own dialogs.

mod name;
mod unsaved;

use kartei_mvvm::Vm;
pub(crate) use name::{NameDialog, Naming};
use serde::Serialize;
use specta::Type;
pub(crate) use unsaved::{UnsavedDialog, Verdict};

use crate::export::ExportDialog;
use crate::field::{FieldDialog, FieldSummary};
use crate::import::ImportDialog;
use crate::live::SourceDialog;
use crate::shell::{BackupsDialog, Palette, SettingsPage};
use crate::sync::{ConflictsDialog, ConnectDialog};

#[derive(Clone, Serialize, Type)]
#[serde(untagged)]
pub(crate) enum AppDialog {
    Name(Vm<NameDialog>),
    Unsaved(Vm<UnsavedDialog>),
    Field(Vm<FieldDialog>),
    Import(Vm<ImportDialog>),
    Export(Vm<ExportDialog>),
    Settings(Vm<SettingsPage>),
    Backups(Vm<BackupsDialog>),
    Palette(Vm<Palette>),
    Summary(Vm<FieldSummary>),
    Connect(Vm<ConnectDialog>),
    Conflicts(Vm<ConflictsDialog>),
    Source(Vm<SourceDialog>),
}
