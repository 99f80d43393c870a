use kartei_mvvm::{Result, Root, Windows};
use tauri::utils::config::WindowConfig;
use tauri::{AppHandle, Manager, Runtime, WebviewWindowBuilder};

use crate::registry::Registry;

pub(crate) struct NativeWindows<R: Runtime> {
    pub(crate) app: AppHandle<R>,
    pub(crate) template: WindowConfig,
}

impl<R: Runtime> Windows for NativeWindows<R> {
    fn focus(&self, key: &str) -> bool {
        let label = window_label(key);
        if let Some(window) = self.app.get_webview_window(&label)
            && let Err(error) = window.unminimize().and_then(|()| window.set_focus())
        {
            tracing::warn!(%error, "a window could not be raised");
        }
        // Also true of a window that is still opening.
        self.app.state::<Registry>().is_bound(&label)
    }

    fn close(&self, key: &str) {
        tauri::async_runtime::spawn(crate::closing::close(
            self.app.clone(),
            vec![window_label(key)],
            None,
        ));
    }

    fn open(&self, key: &str, root: Root) -> Result<()> {
        let (app, config) =
            (self.app.clone(), WindowConfig { label: window_label(key), ..self.template.clone() });
        app.state::<Registry>().bind(&config.label, root);
        // Building waits for the main thread, which may be waiting for the update that called this.
        tauri::async_runtime::spawn_blocking(move || {
            if let Err(error) = WebviewWindowBuilder::from_config(&app, &config)
                .and_then(WebviewWindowBuilder::build)
            {
                tracing::error!(%error, "a window could not be opened");
                app.state::<Registry>().forget(&config.label);
            }
        });
        Ok(())
    }
}

/// The label of the window with this key. It is in hex, because Tauri allows few characters there.
pub fn window_label(key: &str) -> String {
    key.bytes().fold("mvvm-".to_owned(), |label, byte| format!("{label}{byte:02x}"))
}

/// The key of the window with this label, if view-models have opened it.
pub fn window_key(label: &str) -> Option<String> {
    let pairs = label.strip_prefix("mvvm-")?.as_bytes().chunks(2);
    let bytes = pairs.map(|pair| u8::from_str_radix(str::from_utf8(pair).ok()?, 16).ok());
    String::from_utf8(bytes.collect::<Option<_>>()?).ok()
}
