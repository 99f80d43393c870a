//! The system's keychain: Secret Service, macOS's Keychain or Windows's Credential Manager.

use kartei_core::Keychain;
use keyring::{Entry, Error};

pub(crate) struct NativeKeychain {
    /// The name under which the keychain lists this app's entries.
    service: String,
}

impl NativeKeychain {
    pub(crate) fn new(service: String) -> Self {
        Self { service }
    }

    fn read(&self, account: &str) -> Result<String, Error> {
        Entry::new(&self.service, account)?.get_password()
    }

    fn write(&self, account: &str, secret: &str) -> Result<(), Error> {
        Entry::new(&self.service, account)?.set_password(secret)
    }
}

impl Keychain for NativeKeychain {
    fn get(&self, account: &str) -> Result<Option<String>, String> {
        match self.read(account) {
            Ok(secret) => Ok(Some(secret)),
            Err(Error::NoEntry) => Ok(None),
            Err(error) => Err(error.to_string()),
        }
    }

    fn set(&self, account: &str, secret: &str) -> Result<(), String> {
        self.write(account, secret).map_err(|error| error.to_string())
    }
}
