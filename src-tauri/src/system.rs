use async_trait::async_trait;
use kartei_core::WebAddress;
use kartei_mvvm::{Error, Result};
use kartei_viewmodels::{Frame, Locale, System};
use tauri::AppHandle;
use tauri::async_runtime::spawn_blocking;
use tauri_plugin_clipboard_manager::ClipboardExt;
use tauri_plugin_notification::NotificationExt;
use tauri_plugin_opener::OpenerExt;

pub(crate) struct NativeSystem(pub(crate) AppHandle);

#[async_trait]
impl System for NativeSystem {
    #[cfg(desktop)]
    fn decorate(&self, window: &str, frame: &Frame) {
        crate::desktop::decorate(&self.0, kartei_mvvm_tauri::window_label(window), frame.clone());
    }

    /// A phone has none.
    #[cfg(mobile)]
    fn decorate(&self, _: &str, _: &Frame) {}

    fn notify(&self, title: &str, body: &str) -> Result<()> {
        // Linux's notification servers read the body as markup.
        let body = if cfg!(target_os = "linux") {
            body.replace('&', "&amp;").replace('<', "&lt;")
        } else {
            body.to_owned()
        };
        Ok(self.0.notification().builder().title(title).body(body).show()?)
    }

    fn open(&self, address: &WebAddress) -> Result<()> {
        let opened = self.0.opener().open_url(address.as_str(), None::<&str>);
        opened.map_err(|cause| {
            Error::message(format!("No program could be started for this address: {cause}."))
        })
    }

    // Both wait for the clipboard's owner, which may be our own main thread.
    async fn copy(&self, text: String) -> Result<()> {
        let app = self.0.clone();
        Ok(spawn_blocking(move || app.clipboard().write_text(text)).await??)
    }

    async fn paste(&self) -> Result<String> {
        let app = self.0.clone();
        let text = spawn_blocking(move || app.clipboard().read_text()).await?;
        text.map_err(|_| Error::message("There is no text on the clipboard."))
    }

    fn quit(&self) {
        self.0.exit(0);
    }

    fn locale(&self) -> Locale {
        Locale { for_numbers: locale_for("LC_NUMERIC"), for_dates: locale_for("LC_TIME") }
    }
}

/// Linux has a locale for each `category`, which may differ from that of the language.
fn locale_for(category: &str) -> String {
    if cfg!(target_os = "linux") {
        let mut values =
            ["LC_ALL", category, "LANG"].into_iter().filter_map(|name| std::env::var(name).ok());
        values.find(|value| !value.is_empty()).unwrap_or_default()
    } else {
        sys_locale::get_locale().unwrap_or_default()
    }
}
