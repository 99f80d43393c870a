//! Signed updates. The key and the address are in the configuration of a release; without them
//! the plugin is not even loaded.

use std::sync::Arc;
use std::time::Duration;

use async_trait::async_trait;
use kartei_mvvm::{Error, Result};
use kartei_viewmodels::Updater;
use tauri::{AppHandle, Builder, Config, Wry};
use tauri_plugin_updater::{Update, UpdaterExt};
use tokio::sync::Mutex;

const PLUGIN: &str = "updater";
const CHECK_TIMEOUT: Duration = Duration::from_secs(30);

struct SignedUpdater {
    app: AppHandle,
    offered: Mutex<Option<Update>>,
}

pub(super) fn extend(builder: Builder<Wry>, config: &mut Config) -> Builder<Wry> {
    // For tests. A release trusts only what it was built with.
    if cfg!(debug_assertions)
        && let Ok(given) = std::env::var("KARTEI_TEST_UPDATER")
    {
        config
            .plugins
            .0
            .extend(serde_json::from_str(&given).ok().map(|given| (PLUGIN.to_owned(), given)));
    }
    if config.plugins.0.contains_key(PLUGIN) {
        builder.plugin(tauri_plugin_updater::Builder::new().build())
    } else {
        builder
    }
}

pub(crate) fn updater(app: &AppHandle) -> Option<Arc<dyn Updater>> {
    app.config()
        .plugins
        .0
        .contains_key(PLUGIN)
        .then(|| Arc::new(SignedUpdater { app: app.clone(), offered: Mutex::default() }) as _)
}

#[async_trait]
impl Updater for SignedUpdater {
    async fn check(&self) -> Result<Option<String>> {
        let app = self.app.clone();
        // On Windows, installing ends the process.
        let builder = self.app.updater_builder().on_before_exit(move || {
            crate::exit::shut_down(&app);
            app.cleanup_before_exit();
        });
        let found = builder.timeout(CHECK_TIMEOUT).build()?.check().await;
        let found =
            found.map_err(|cause| Error::message(format!("Cannot check for updates: {cause}.")))?;
        let version = found.as_ref().map(|update| update.version.clone());
        *self.offered.lock().await = found;
        Ok(version)
    }

    async fn install(&self, on_progress: Box<dyn Fn(f32) + Send + Sync>) -> Result<()> {
        let mut update = self
            .offered
            .lock()
            .await
            .clone()
            .ok_or_else(|| Error::message("There is no update."))?;
        // On a slow line, the download takes longer than a check may.
        update.timeout = None;
        let mut received = 0;
        let on_chunk = |length, total: Option<u64>| {
            received += length;
            total.into_iter().for_each(|total| on_progress(received as f32 / total.max(1) as f32));
        };
        let bytes = update.download(on_chunk, || ()).await.map_err(refusal)?;
        tauri::async_runtime::spawn_blocking(move || update.install(bytes).map_err(refusal)).await?
    }
}

fn refusal(error: tauri_plugin_updater::Error) -> Error {
    use tauri_plugin_updater::Error::{Base64, Minisign, SignatureUtf8};
    Error::message(match error {
        Minisign(_) | Base64(_) | SignatureUtf8(_) => {
            "The update was not installed, because its signature is not Kartei's.".to_owned()
        }
        other => format!("The update was not installed: {other}."),
    })
}
