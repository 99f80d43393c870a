//! Lets a view-model show a dialog without knowing the app's other dialogs.
//!
//! The toolkit keeps a window's dialogs in a stack of one type. An enum of all dialogs would make
//! each feature depend on every other, so the stack holds an [`AnyDialog`]. The list of all dialogs
//! is in `shell/dialogs.rs`, which also gives `AnyDialog` its TypeScript type.

use std::sync::Arc;

use kartei_mvvm::{Dialog, Vm};
use serde::ser::Error as _;
use serde::{Serialize, Serializer};

/// A dialog that the views can draw. Only the list in `shell/dialogs.rs` implements this trait, so
/// a dialog that is missing from the bindings cannot be shown.
#[diagnostic::on_unimplemented(note = "add `{Self}` to the list in `shell/dialogs.rs`")]
pub(crate) trait ListedDialog: Dialog {}

/// One of the app's dialogs. A view receives it as the dialog's own view-model.
///
/// Its `impl specta::Type` is in `shell/dialogs.rs`. The TypeScript type is the union of all
/// dialogs, and only the shell knows them all.
#[derive(Clone)]
pub(crate) struct AnyDialog {
    /// Owns the dialog's view-model, whatever its type, and serialises the reference that a view
    /// uses to find it.
    to_json: Arc<dyn Fn() -> serde_json::Result<serde_json::Value> + Send + Sync>,
}

impl AnyDialog {
    pub(crate) fn new<D: ListedDialog>(dialog: Vm<D>) -> Self {
        Self { to_json: Arc::new(move || serde_json::to_value(&dialog)) }
    }
}

impl Serialize for AnyDialog {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let reference = (self.to_json)().map_err(S::Error::custom)?;
        reference.serialize(serializer)
    }
}
