//! Keeps each webview on the app's own pages. A content security policy cannot forbid navigation.

use tauri::plugin::{Builder, TauriPlugin};
use tauri::{Url, Wry};

pub(crate) fn plugin() -> TauriPlugin<Wry> {
    Builder::new("navigation-guard").on_navigation(|_, url| is_own_page(url)).build()
}

fn is_own_page(url: &Url) -> bool {
    if url.scheme() == "tauri" {
        return true;
    }
    // The webviews of Windows and Android get the app's pages from a special host instead.
    cfg!(any(windows, target_os = "android")) && url.host_str() == Some("tauri.localhost")
}
