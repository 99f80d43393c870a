//! The system's keychain: Secret Service, macOS's Keychain or Windows's Credential Manager.

use kartei_core::Keychain;
use keyring::{Entry, Error};

/// With the app's identifier, under which its entries are listed.
pub(crate) struct NativeKeychain(pub(crate) String);

impl Keychain for NativeKeychain {
    fn get(&self, account: &str) -> Result<Option<String>, String> {
        match Entry::new(&self.0, account).and_then(|entry| entry.get_password()) {
            Err(Error::NoEntry) => Ok(None),
            found => found.map(Some).map_err(|error| error.to_string()),
        }
    }

    fn set(&self, account: &str, secret: &str) -> Result<(), String> {
        Entry::new(&self.0, account)
            .and_then(|entry| entry.set_password(secret))
            .map_err(|error| error.to_string())
    }
}
