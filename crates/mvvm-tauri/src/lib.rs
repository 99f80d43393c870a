//! A Tauri plugin that connects `kartei-mvvm` view-models to webviews, through two commands and one
//! patch channel for each webview. Grant the webviews the permission `mvvm:default`.

// How the source fits together:
//
// - `registry.rs` keeps each window's root view-model and connection.
// - `commands.rs` has the commands that a webview calls.
// - `closing.rs` asks the view-models before a window closes or the app quits.
// - `windows.rs` lets view-models open, raise and close windows.

#![deny(missing_docs)]

mod closing;
mod commands;
mod registry;
mod windows;

use std::sync::Arc;

use kartei_mvvm::{Host, ViewModel, Vm, Windows};
use tauri::plugin::{Builder, TauriPlugin};
use tauri::utils::config::WindowConfig;
use tauri::webview::PageLoadEvent;
use tauri::{Manager, Runtime};

use crate::registry::Registry;

pub use crate::windows::{window_key, window_label};

const PLUGIN_NAME: &str = "mvvm";

/// Creates the plugin, to pass to `tauri::Builder::plugin`.
pub fn init<R: Runtime>() -> TauriPlugin<R> {
    Builder::new(PLUGIN_NAME)
        .invoke_handler(commands::builder().invoke_handler())
        .setup(|app, _| {
            app.manage(Registry::default());
            let runtime = tauri::async_runtime::handle().inner().clone();
            app.manage(Host::new(runtime));
            Ok(())
        })
        .on_page_load(|webview, load| {
            // The old page is gone. The new page connects again, and starts from a snapshot.
            if load.event() == PageLoadEvent::Started {
                webview.state::<Registry>().disconnect(webview.label());
            }
        })
        .on_event(closing::on_event)
        .build()
}

/// The plugin's methods on an app, a window or a webview.
pub trait MvvmExt<R: Runtime>: Manager<R> {
    /// The host on which to create view-models.
    fn mvvm(&self) -> Host {
        self.state::<Host>().inner().clone()
    }

    /// Sets the root view-model of the window `label`. The window can reach only `root` and what is
    /// nested in it. The root is kept alive until the window is destroyed.
    fn bind<T: ViewModel>(&self, label: &str, root: Vm<T>) {
        self.state::<Registry>().bind(label, root.into());
    }

    /// The service through which view-models open windows. Each window is configured like
    /// `template`.
    ///
    /// The labels of these windows match `mvvm-*`, so a capability has to list that pattern.
    fn view_model_windows(&self, template: WindowConfig) -> Arc<dyn Windows> {
        Arc::new(windows::NativeWindows { app: self.app_handle().clone(), template })
    }
}

impl<R: Runtime, M: Manager<R>> MvvmExt<R> for M {}
