//! The [`Windows`] service for real Tauri windows, and how a window's key becomes its label.

use kartei_mvvm::{Result, Root, Windows};
use tauri::utils::config::WindowConfig;
use tauri::{AppHandle, Manager, Runtime, WebviewWindow, WebviewWindowBuilder};

use crate::closing::close_window;
use crate::registry::Registry;

const LABEL_PREFIX: &str = "mvvm-";

pub(crate) struct NativeWindows<R: Runtime> {
    pub(crate) app: AppHandle<R>,
    /// The configuration of each new window, apart from its label.
    pub(crate) template: WindowConfig,
}

impl<R: Runtime> Windows for NativeWindows<R> {
    fn focus(&self, key: &str) -> bool {
        let label = window_label(key);
        if let Some(window) = self.app.get_webview_window(&label)
            && let Err(error) = bring_to_front(&window)
        {
            tracing::warn!(%error, "a window could not be raised");
        }
        // Return whether the window exists. Unlike Tauri, the registry also lists a window that is
        // still opening.
        self.app.state::<Registry>().is_bound(&label)
    }

    fn close(&self, key: &str) {
        tauri::async_runtime::spawn(close_window(self.app.clone(), window_label(key)));
    }

    fn open(&self, key: &str, root: Root) -> Result<()> {
        let app = self.app.clone();
        let config = WindowConfig { label: window_label(key), ..self.template.clone() };
        app.state::<Registry>().bind(&config.label, root);

        // The window is built on another thread. Building waits for the main thread, and the main
        // thread may be waiting for the update that has called this method.
        tauri::async_runtime::spawn_blocking(move || {
            if let Err(error) = build_window(&app, &config) {
                tracing::error!(%error, "a window could not be opened");
                app.state::<Registry>().unbind(&config.label);
            }
        });
        Ok(())
    }
}

fn bring_to_front<R: Runtime>(window: &WebviewWindow<R>) -> tauri::Result<()> {
    window.unminimize()?;
    window.set_focus()
}

fn build_window<R: Runtime>(app: &AppHandle<R>, config: &WindowConfig) -> tauri::Result<()> {
    WebviewWindowBuilder::from_config(app, config)?.build()?;
    Ok(())
}

/// The label of the window with this key. The key is hex-encoded, because Tauri allows only a few
/// characters in labels.
pub fn window_label(key: &str) -> String {
    let mut label = LABEL_PREFIX.to_owned();
    for byte in key.bytes() {
        label += &format!("{byte:02x}");
    }
    label
}

/// The key of the window with this label. `None` unless a view-model has opened the window.
pub fn window_key(label: &str) -> Option<String> {
    let hex = label.strip_prefix(LABEL_PREFIX)?;
    let mut bytes = Vec::new();
    for digits in hex.as_bytes().chunks(2) {
        let digits = str::from_utf8(digits).ok()?;
        bytes.push(u8::from_str_radix(digits, 16).ok()?);
    }
    String::from_utf8(bytes).ok()
}
