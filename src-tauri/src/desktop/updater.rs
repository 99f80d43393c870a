//! Finds and installs signed updates. A release's configuration has the public key and the update
//! endpoint. In a build without them, the updater plugin is not loaded.

use std::sync::Arc;
use std::time::Duration;

use async_trait::async_trait;
use kartei_mvvm::{Error, Result};
use kartei_viewmodels::Updater;
use tauri::async_runtime::spawn_blocking;
use tauri::{AppHandle, Builder, Config, Wry};
use tauri_plugin_updater::{Update, UpdaterExt};
use tokio::sync::Mutex;

const PLUGIN_NAME: &str = "updater";
const CHECK_TIMEOUT: Duration = Duration::from_secs(30);

struct SignedUpdater {
    app: AppHandle,
    /// The update that the last check has found.
    offered: Mutex<Option<Update>>,
}

pub(super) fn add_plugin(builder: Builder<Wry>, config: &mut Config) -> Builder<Wry> {
    if let Some(test_config) = test_config() {
        config.plugins.0.insert(PLUGIN_NAME.to_owned(), test_config);
    }
    if !is_configured(config) {
        return builder;
    }
    builder.plugin(tauri_plugin_updater::Builder::new().build())
}

/// Returns `None` in a build that was not configured for updates.
pub(crate) fn updater(app: &AppHandle) -> Option<Arc<dyn Updater>> {
    if !is_configured(app.config()) {
        return None;
    }
    Some(Arc::new(SignedUpdater { app: app.clone(), offered: Mutex::default() }))
}

fn is_configured(config: &Config) -> bool {
    config.plugins.0.contains_key(PLUGIN_NAME)
}

/// Reads the plugin's configuration from `KARTEI_TEST_UPDATER`, in debug builds only. A release
/// build trusts only the configuration that it was built with.
fn test_config() -> Option<serde_json::Value> {
    if !cfg!(debug_assertions) {
        return None;
    }
    let json = std::env::var("KARTEI_TEST_UPDATER").ok()?;
    serde_json::from_str(&json).ok()
}

#[async_trait]
impl Updater for SignedUpdater {
    async fn check(&self) -> Result<Option<String>> {
        // On Windows, installing ends the process. The exit hook has to be set here, because the
        // `Update` that the check returns inherits it.
        let app = self.app.clone();
        let before_exit = move || {
            crate::exit::shut_down(&app);
            app.cleanup_before_exit();
        };
        let updater = self
            .app
            .updater_builder()
            .on_before_exit(before_exit)
            .timeout(CHECK_TIMEOUT)
            .build()?;

        let update = match updater.check().await {
            Ok(update) => update,
            Err(cause) => {
                return Err(Error::message(format!("Cannot check for updates: {cause}.")));
            }
        };
        let version = update.as_ref().map(|update| update.version.clone());
        *self.offered.lock().await = update;
        Ok(version)
    }

    async fn install(&self, on_progress: Box<dyn Fn(f32) + Send + Sync>) -> Result<()> {
        let offered = self.offered.lock().await.clone();
        let Some(mut update) = offered else { return Err(Error::message("There is no update.")) };
        // On a slow connection, the download may take longer than `CHECK_TIMEOUT`.
        update.timeout = None;

        let mut received_bytes = 0;
        let on_chunk = |chunk_bytes, total_bytes: Option<u64>| {
            received_bytes += chunk_bytes;
            if let Some(total_bytes) = total_bytes {
                on_progress(received_bytes as f32 / total_bytes.max(1) as f32);
            }
        };
        let on_finish = || {};
        let package = update.download(on_chunk, on_finish).await.map_err(install_error)?;

        let installed = spawn_blocking(move || update.install(package)).await?;
        installed.map_err(install_error)
    }
}

fn install_error(error: tauri_plugin_updater::Error) -> Error {
    use tauri_plugin_updater::Error::{Base64, Minisign, SignatureUtf8};

    match error {
        Minisign(_) | Base64(_) | SignatureUtf8(_) => {
            Error::message("The update was not installed, because its signature is not Kartei's.")
        }
        other => Error::message(format!("The update was not installed: {other}.")),
    }
}
