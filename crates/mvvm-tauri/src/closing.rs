//! Closing a window and quitting both ask the root view-models first.

use tauri::{AppHandle, Manager, RunEvent, Runtime, WindowEvent};

use crate::registry::Registry;

pub(crate) fn on_event<R: Runtime>(app: &AppHandle<R>, event: &RunEvent) {
    let registry = app.state::<Registry>();
    match event {
        RunEvent::WindowEvent { label, event: WindowEvent::Destroyed, .. } => {
            registry.forget(label)
        }
        RunEvent::WindowEvent { label, event: WindowEvent::CloseRequested { api, .. }, .. }
            if registry.is_bound(label) =>
        {
            api.prevent_close();
            tauri::async_runtime::spawn(close(app.clone(), vec![label.clone()], None));
        }
        RunEvent::ExitRequested { code: Some(code), api, .. } if !registry.labels().is_empty() => {
            api.prevent_exit();
            tauri::async_runtime::spawn(close(app.clone(), registry.labels(), Some(*code)));
        }
        _ => {}
    }
}

/// Stops at the first window that refuses. Those before it have left their pages, and close.
pub(crate) async fn close<R: Runtime>(
    app: AppHandle<R>,
    labels: Vec<String>,
    exit_code: Option<i32>,
) {
    let registry = app.state::<Registry>();
    let mut agreed = Vec::new();
    for label in &labels {
        if !registry.request_close(label).await {
            break;
        }
        agreed.push(label);
    }
    if let Some(code) = exit_code.filter(|_| agreed.len() == labels.len()) {
        return app.exit(code);
    }
    for window in agreed.into_iter().filter_map(|label| app.get_webview_window(label)) {
        if let Err(error) = window.destroy() {
            tracing::warn!(%error, "a window could not be closed");
        }
    }
}
