//! What the user is told about tokens and keys.

use kartei_core::Secrets;
use kartei_mvvm::{Toast, Toasts, Vm};

pub(crate) async fn secret_storage_note(secrets: &Secrets) -> &'static str {
    if secrets.has_keychain().await {
        "Kartei will ask your system's keychain to keep it."
    } else {
        "There is no keychain on this system, so Kartei will ask for it each time it starts."
    }
}

/// The user has been told of a missing keychain beforehand, but not of one that refuses.
pub(crate) async fn warn_if_not_stored(is_kept: bool, secrets: &Secrets, toasts: &Vm<Toasts>) {
    if !is_kept && secrets.has_keychain().await {
        toasts.show(Toast::warning(
            "The keychain has not stored the token or key, so Kartei will ask for it again at the next start.",
        ));
    }
}
