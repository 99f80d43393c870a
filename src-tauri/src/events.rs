//! Forwards launches, URLs and window events from the system to the view-models.

use std::error::Error;
use std::ffi::OsString;
use std::path::Path;
use std::sync::Arc;

use kartei_mvvm_tauri::window_key;
use kartei_viewmodels::{Activation, AppState, WindowEvent};
use tauri::{App, AppHandle, DragDropEvent, Manager, RunEvent, Window};

/// Returns the files and URLs that this process was launched with. Linux and Windows pass them as
/// arguments.
#[cfg(not(target_os = "android"))]
pub(crate) fn launch_activations(_: &App) -> Result<Vec<Activation>, Box<dyn Error>> {
    Ok(activations_from_arguments(std::env::args_os(), Path::new("")))
}

/// Returns the files and URLs that this process was launched with. Android delivers URLs only to
/// the deep-link plugin, so this function also registers a listener there for later URLs.
#[cfg(target_os = "android")]
pub(crate) fn launch_activations(app: &App) -> Result<Vec<Activation>, Box<dyn Error>> {
    use tauri_plugin_deep_link::DeepLinkExt;

    let handle = app.handle().clone();
    app.deep_link()
        .on_open_url(move |event| activate(&handle, activations_from_urls(event.urls())));

    let launch_urls = app.deep_link().get_current()?.unwrap_or_default();
    let mut activations = activations_from_arguments(std::env::args_os(), Path::new(""));
    activations.extend(activations_from_urls(launch_urls));
    Ok(activations)
}

/// Parses a launch's arguments, skipping the program's name. Relative paths are resolved against
/// `folder`.
pub(crate) fn activations_from_arguments(
    arguments: impl IntoIterator<Item = impl Into<OsString>>,
    folder: &Path,
) -> Vec<Activation> {
    arguments
        .into_iter()
        .skip(1)
        .map(|argument| Activation::of_argument(&argument.into(), folder))
        .collect()
}

#[cfg(any(target_vendor = "apple", target_os = "android"))]
fn activations_from_urls(urls: Vec<tauri::Url>) -> Vec<Activation> {
    urls.iter().map(|url| Activation::of_argument(url.as_str().as_ref(), Path::new(""))).collect()
}

/// Opens files or URLs in the running app, and brings it to the front.
pub(crate) fn activate(app: &AppHandle, activations: Vec<Activation>) {
    let Some(state) = app.try_state::<Arc<AppState>>() else { return };
    if let Err(error) = state.activate(activations) {
        tracing::error!(%error, "a file or link could not be opened");
    }
}

pub(crate) fn on_run_event(app: &AppHandle, event: RunEvent) {
    match event {
        RunEvent::Exit => crate::exit::shut_down(app),
        // Apple's systems send files and URLs as events.
        #[cfg(target_vendor = "apple")]
        RunEvent::Opened { urls } => activate(app, activations_from_urls(urls)),
        _ => {}
    }
}

pub(crate) fn on_window_event(window: &Window, event: &tauri::WindowEvent) {
    use tauri::WindowEvent::{DragDrop, Focused};

    let event = match event {
        Focused(is_focused) => WindowEvent::Focused(*is_focused),
        DragDrop(DragDropEvent::Enter { paths, .. }) => WindowEvent::Dragging(paths.clone()),
        DragDrop(DragDropEvent::Leave) => WindowEvent::Dragging(Vec::new()),
        DragDrop(DragDropEvent::Drop { paths, .. }) => WindowEvent::Dropped(paths.clone()),
        _ => return,
    };
    forward_window_event(window.app_handle(), window.label(), event);
}

/// Forwards an event to the shell of the window with this Tauri label.
pub(crate) fn forward_window_event(app: &AppHandle, label: &str, event: WindowEvent) {
    let Some(state) = app.try_state::<Arc<AppState>>() else { return };
    let Some(key) = window_key(label) else { return };
    state.window_event(&key, event);
}
