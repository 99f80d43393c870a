//! Asks the root view-models before a window closes or the app quits.

use tauri::{AppHandle, Manager, RunEvent, Runtime, WindowEvent};

use crate::registry::Registry;

/// Defers each request to close a window or to quit until the view-models have been asked.
pub(crate) fn on_event<R: Runtime>(app: &AppHandle<R>, event: &RunEvent) {
    let registry = app.state::<Registry>();
    match event {
        RunEvent::WindowEvent { label, event: WindowEvent::Destroyed, .. } => {
            registry.unbind(label);
        }
        RunEvent::WindowEvent { label, event: WindowEvent::CloseRequested { api, .. }, .. }
            if registry.is_bound(label) =>
        {
            api.prevent_close();
            tauri::async_runtime::spawn(close_window(app.clone(), label.clone()));
        }
        RunEvent::ExitRequested { code: Some(code), api, .. } if !registry.labels().is_empty() => {
            api.prevent_exit();
            tauri::async_runtime::spawn(quit(app.clone(), registry.labels(), *code));
        }
        _ => {}
    }
}

/// Closes a window, if its guards agree.
pub(crate) async fn close_window<R: Runtime>(app: AppHandle<R>, label: String) {
    if app.state::<Registry>().request_close(&label).await {
        destroy_window(&app, &label);
    }
}

/// Asks one window after another, and exits if all agree.
///
/// If a window refuses, the later windows are not asked. The earlier windows have already left
/// their pages, so they are closed.
async fn quit<R: Runtime>(app: AppHandle<R>, labels: Vec<String>, exit_code: i32) {
    let registry = app.state::<Registry>();
    for (index, label) in labels.iter().enumerate() {
        if !registry.request_close(label).await {
            for agreed in &labels[..index] {
                destroy_window(&app, agreed);
            }
            return;
        }
    }
    // Each window was unbound when it agreed, so `on_event` lets this exit pass.
    app.exit(exit_code);
}

fn destroy_window<R: Runtime>(app: &AppHandle<R>, label: &str) {
    if let Some(window) = app.get_webview_window(label)
        && let Err(error) = window.destroy()
    {
        tracing::warn!(%error, "a window could not be closed");
    }
}
