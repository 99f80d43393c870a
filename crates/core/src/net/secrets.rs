//! Tokens and API keys. They are kept in the system's keychain or in memory, and nowhere else.

use std::collections::HashMap;
use std::sync::Arc;

use parking_lot::Mutex;
use reqwest::header::HeaderValue;
use tokio::task::spawn_blocking;

use crate::error::NetError;

/// A token or an API key. It has neither `Debug` nor `Serialize`, so it cannot slip into a log or a
/// file.
#[derive(Clone)]
pub struct Secret(String);

/// The system's store for passwords. Its methods may block, and an error is the system's own
/// message.
pub trait Keychain: Send + Sync {
    fn get(&self, account: &str) -> Result<Option<String>, String>;
    fn set(&self, account: &str, secret: &str) -> Result<(), String>;
}

/// The secrets by account, shared between clones. The default has no keychain, so it forgets all
/// secrets when the program ends.
#[derive(Clone, Default)]
pub struct Secrets {
    keychain: Option<Arc<dyn Keychain>>,
    /// The secrets that have been set since the program started.
    entered: Arc<Mutex<HashMap<String, Secret>>>,
}

impl Secret {
    pub fn new(text: &str) -> Result<Self, NetError> {
        let text = text.trim();
        let is_printable = text.bytes().all(|byte| byte == b' ' || byte.is_ascii_graphic());
        if text.is_empty() || !is_printable {
            return Err(NetError::BadSecret);
        }
        Ok(Self(text.to_owned()))
    }

    /// The secret as the value of an HTTP header, after a prefix such as `Bearer `.
    pub(crate) fn header(&self, prefix: &str) -> Result<HeaderValue, NetError> {
        let mut value = HeaderValue::from_str(&format!("{prefix}{}", self.0))
            .map_err(|_| NetError::BadSecret)?;
        value.set_sensitive(true);
        Ok(value)
    }
}

impl Secrets {
    pub fn new(keychain: Arc<dyn Keychain>) -> Self {
        Self { keychain: Some(keychain), entered: Arc::default() }
    }

    /// Whether there is a keychain, and it answers.
    pub async fn has_keychain(&self) -> bool {
        self.with_keychain(|keychain| keychain.get("probe")).await.is_some()
    }

    pub(crate) async fn get(&self, account: String) -> Option<Secret> {
        let entered = self.entered.lock().get(&account).cloned();
        if entered.is_some() {
            return entered;
        }
        let stored = self.with_keychain(move |keychain| keychain.get(&account)).await?;
        Secret::new(&stored?).ok()
    }

    /// Stores a secret in memory and in the keychain. Returns whether the keychain has stored it.
    /// If not, the secret lasts until the program ends.
    pub(crate) async fn set(&self, account: String, secret: Secret) -> bool {
        self.entered.lock().insert(account.clone(), secret.clone());
        self.with_keychain(move |keychain| keychain.set(&account, &secret.0)).await.is_some()
    }

    /// Runs `work` on a blocking thread. Returns `None` if there is no keychain or if it fails.
    /// Either way, the user is then asked for the secret.
    async fn with_keychain<T: Send + 'static>(
        &self,
        work: impl FnOnce(&dyn Keychain) -> Result<T, String> + Send + 'static,
    ) -> Option<T> {
        let keychain = self.keychain.clone()?;
        let result = spawn_blocking(move || work(&*keychain)).await.ok()?;
        if let Err(error) = &result {
            tracing::warn!(error, "the keychain cannot be used");
        }
        result.ok()
    }
}
