//! Connects `kartei-mvvm` view-models to Tauri webviews: two commands, and one patch channel for
//! each webview. Grant webviews the permission `mvvm:default`.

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

const NAME: &str = "mvvm";

/// The plugin.
pub fn init<R: Runtime>() -> TauriPlugin<R> {
    Builder::new(NAME)
        .invoke_handler(commands::builder().invoke_handler())
        .setup(|app, _| {
            app.manage(Registry::default());
            app.manage(Host::new(tauri::async_runtime::handle().inner().clone()));
            Ok(())
        })
        .on_page_load(|webview, load| {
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

    /// Makes `root`, and what is nested in it, all that the window `label` can reach. It is held
    /// until that window is destroyed.
    fn bind<T: ViewModel>(&self, label: &str, root: Vm<T>) {
        self.state::<Registry>().bind(label, root.into());
    }

    /// The service through which view-models open windows, each configured like `template`. Their
    /// labels match `mvvm-*`, which a capability has to list.
    fn view_model_windows(&self, template: WindowConfig) -> Arc<dyn Windows> {
        Arc::new(windows::NativeWindows { app: self.app_handle().clone(), template })
    }
}

impl<R: Runtime, M: Manager<R>> MvvmExt<R> for M {}
