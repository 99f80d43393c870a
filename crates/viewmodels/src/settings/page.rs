//! The dialog that shows the settings.

use kartei_mvvm::{Closer, Dialog, ViewModel, Vm, view_model};

use super::appearance::Appearance;
use super::tips::Tips;

/// The settings dialog. Its parts save each change at once, so the dialog has no result.
#[derive(ViewModel)]
pub(crate) struct SettingsPage {
    #[observable]
    pub(crate) appearance: Vm<Appearance>,
    #[observable]
    pub(crate) tips: Vm<Tips>,
    #[observable]
    pub(crate) log_folder: String,
    pub(crate) closer: Closer<()>,
}

#[view_model]
impl SettingsPage {
    #[computed]
    fn version(&self) -> &str {
        env!("CARGO_PKG_VERSION")
    }

    #[command]
    fn close(&mut self) {
        self.closer.cancel();
    }
}

impl Dialog for SettingsPage {
    type Result = ();
}
