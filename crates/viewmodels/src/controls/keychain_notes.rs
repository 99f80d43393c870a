//! Messages about where tokens and keys are stored.

use kartei_core::Secrets;
use kartei_mvvm::{Toast, Toasts, Vm};

/// Returns the hint under the text box for a token or key, which says where it will be stored.
pub(crate) async fn secret_storage_note(secrets: &Secrets) -> &'static str {
    if secrets.has_keychain().await {
        "Kartei will ask your system's keychain to keep it."
    } else {
        "There is no keychain on this system, so Kartei will ask for it each time it starts."
    }
}

/// Warns if the keychain has refused a secret. A system without a keychain needs no warning, since
/// [`secret_storage_note`] has said so beforehand.
pub(crate) async fn warn_if_not_stored(is_stored: bool, secrets: &Secrets, toasts: &Vm<Toasts>) {
    if !is_stored && secrets.has_keychain().await {
        toasts.show(Toast::warning(
            "The keychain has not stored the token or key, so Kartei will ask for it again at the next start.",
        ));
    }
}
