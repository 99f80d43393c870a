//! Notifications, the clipboard, the browser and the locale, through Tauri's plugins.

use async_trait::async_trait;
use kartei_core::WebAddress;
use kartei_mvvm::{Error, Result};
use kartei_viewmodels::{Frame, Locale, System};
use tauri::AppHandle;
use tauri::async_runtime::spawn_blocking;
use tauri_plugin_clipboard_manager::ClipboardExt;
use tauri_plugin_notification::NotificationExt;
use tauri_plugin_opener::OpenerExt;

pub(crate) struct NativeSystem {
    app: AppHandle,
}

impl NativeSystem {
    pub(crate) fn new(app: AppHandle) -> Self {
        Self { app }
    }
}

#[async_trait]
impl System for NativeSystem {
    #[cfg(desktop)]
    fn decorate(&self, window: &str, frame: &Frame) {
        let label = kartei_mvvm_tauri::window_label(window);
        crate::desktop::set_frame(&self.app, label, frame.clone());
    }

    /// A phone's window has no title and no menu bar.
    #[cfg(mobile)]
    fn decorate(&self, _: &str, _: &Frame) {}

    fn notify(&self, title: &str, body: &str) -> Result<()> {
        // Linux's notification servers read the body as markup.
        let body = if cfg!(target_os = "linux") {
            body.replace('&', "&amp;").replace('<', "&lt;")
        } else {
            body.to_owned()
        };
        self.app.notification().builder().title(title).body(body).show()?;
        Ok(())
    }

    fn open(&self, address: &WebAddress) -> Result<()> {
        let opened = self.app.opener().open_url(address.as_str(), None::<&str>);
        opened.map_err(|cause| {
            Error::message(format!("No program could be started for this address: {cause}."))
        })
    }

    // Copying and pasting wait for the clipboard's owner, which may be this app's main thread. So
    // both run on a thread that may block.
    async fn copy(&self, text: String) -> Result<()> {
        let app = self.app.clone();
        let copied = spawn_blocking(move || app.clipboard().write_text(text)).await?;
        Ok(copied?)
    }

    async fn paste(&self) -> Result<String> {
        let app = self.app.clone();
        let text = spawn_blocking(move || app.clipboard().read_text()).await?;
        text.map_err(|_| Error::message("There is no text on the clipboard."))
    }

    fn quit(&self) {
        self.app.exit(0);
    }

    fn locale(&self) -> Locale {
        Locale { for_numbers: locale_for("LC_NUMERIC"), for_dates: locale_for("LC_TIME") }
    }
}

/// Returns the locale's name for a `category` such as `LC_TIME`, or an empty string if no locale is
/// set. Only Linux has a separate locale for each category.
fn locale_for(category: &str) -> String {
    if !cfg!(target_os = "linux") {
        return sys_locale::get_locale().unwrap_or_default();
    }

    for variable in ["LC_ALL", category, "LANG"] {
        if let Ok(locale) = std::env::var(variable)
            && !locale.is_empty()
        {
            return locale;
        }
    }
    String::new()
}
