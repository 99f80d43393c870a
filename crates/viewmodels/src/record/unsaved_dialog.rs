//! The dialog that asks whether to save a changed form.

use kartei_mvvm::{Closer, Dialog, ViewModel, view_model};

/// Asks whether to save or discard a form's changes. Dismissing the dialog means "keep editing".
#[derive(ViewModel)]
pub(crate) struct UnsavedDialog {
    /// The title of the record.
    #[observable]
    pub(crate) record: String,
    /// Whether the changes can be saved. If not, they can only be discarded or edited further.
    pub(crate) is_valid: bool,
    pub(crate) closer: Closer<UnsavedChoice>,
}

pub(crate) enum UnsavedChoice {
    Save,
    Discard,
}

#[view_model]
impl UnsavedDialog {
    #[command(can_execute = can_save)]
    fn save(&mut self) {
        self.closer.close(UnsavedChoice::Save);
    }

    #[command]
    fn discard(&mut self) {
        self.closer.close(UnsavedChoice::Discard);
    }

    #[command]
    fn keep_editing(&mut self) {
        self.closer.cancel();
    }

    fn can_save(&self) -> bool {
        self.is_valid
    }
}

impl Dialog for UnsavedDialog {
    type Result = UnsavedChoice;
}
