//! Tokens and API keys. They are kept in the system's keychain or in memory, and nowhere else.

use crate::error::NetError;
use std::collections::HashMap;
use std::sync::Arc;

use parking_lot::Mutex;
use reqwest::header::HeaderValue;
use tokio::task::spawn_blocking;

/// It has neither `Debug` nor `Serialize`, so it cannot slip into a log or a file.
#[derive(Clone)]
pub struct Secret(String);

/// The system's store for passwords. Its methods may block, and an error is its own words.
pub trait Keychain: Send + Sync {
    fn get(&self, account: &str) -> Result<Option<String>, String>;
    fn set(&self, account: &str, secret: &str) -> Result<(), String>;
}

/// Clones share it. The default has no keychain, so it forgets all when the program ends.
#[derive(Clone, Default)]
pub struct Secrets {
    keychain: Option<Arc<dyn Keychain>>,
    entered: Arc<Mutex<HashMap<String, Secret>>>,
}

impl Secret {
    pub fn new(text: &str) -> Result<Self, NetError> {
        let text = text.trim();
        let is_fit =
            !text.is_empty() && text.bytes().all(|byte| byte == b' ' || byte.is_ascii_graphic());
        is_fit.then(|| Self(text.to_owned())).ok_or(NetError::BadSecret)
    }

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

    pub async fn has_keychain(&self) -> bool {
        self.with_keychain(|keychain| keychain.get("probe")).await.is_some()
    }

    pub(crate) async fn get(&self, account: String) -> Option<Secret> {
        let entered = self.entered.lock().get(&account).cloned();
        match entered {
            None => {
                Secret::new(&self.with_keychain(move |keychain| keychain.get(&account)).await??)
                    .ok()
            }
            entered => entered,
        }
    }

    /// Returns whether the keychain has taken it. If not, it lasts until the program ends.
    pub(crate) async fn set(&self, account: String, secret: Secret) -> bool {
        self.entered.lock().insert(account.clone(), secret.clone());
        self.with_keychain(move |keychain| keychain.set(&account, &secret.0)).await.is_some()
    }

    /// A keychain that fails is as good as none: the user is asked.
    async fn with_keychain<T: Send + 'static>(
        &self,
        work: impl FnOnce(&dyn Keychain) -> Result<T, String> + Send + 'static,
    ) -> Option<T> {
        let keychain = self.keychain.clone()?;
        let result = spawn_blocking(move || work(&*keychain)).await.ok()?;
        result.inspect_err(|error| tracing::warn!(error, "the keychain cannot be used")).ok()
    }
}
