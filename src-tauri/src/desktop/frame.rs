//! Applies the title, theme and menus that a window's shell describes. All of this file runs on the
//! main thread, apart from the start of [`set_frame`].

use std::collections::HashMap;

use kartei_viewmodels::Frame;
use parking_lot::Mutex;
use tauri::{AppHandle, Builder, Manager, Theme, Window, WindowEvent, Wry};

use super::menu_bar::{self, MenuBar};
use super::window_size::keep_within_screens;

/// The frames of all windows. A shell may describe its frame before its native window exists.
#[derive(Default)]
struct Frames {
    by_label: Mutex<HashMap<String, FrameState>>,
}

#[derive(Clone, Default)]
struct FrameState {
    /// The latest frame that the shell has requested.
    wanted: Frame,
    /// The menu bar is built once. After that, its items are only enabled and disabled.
    menu_bar: Option<MenuBar>,
    /// The theme that was last applied. `None` means the system's theme.
    applied_theme: Option<Theme>,
}

pub(super) fn add_plugin(builder: Builder<Wry>) -> Builder<Wry> {
    let plugin = tauri::plugin::Builder::<Wry>::new("frame").on_window_ready(on_window_ready);
    builder.manage(Frames::default()).plugin(plugin.build()).on_menu_event(menu_bar::on_item_chosen)
}

/// Sets the frame of the window with this label. If the window is still opening, the frame is
/// applied when it is ready.
pub(crate) fn set_frame(app: &AppHandle, label: String, frame: Frame) {
    let handle = app.clone();
    let queued = app.run_on_main_thread(move || {
        handle.state::<Frames>().set_wanted(&label, frame);
        if let Some(webview_window) = handle.get_webview_window(&label) {
            let window = webview_window.as_ref().window();
            log_failure(apply_frame(&window));
        }
    });
    log_failure(queued);
}

fn on_window_ready(window: Window) {
    log_failure(apply_frame(&window));
    window.clone().on_window_event(move |event| log_failure(on_window_event(&window, event)));
}

fn on_window_event(window: &Window, event: &WindowEvent) -> tauri::Result<()> {
    match event {
        // macOS has a single menu bar, which has to show the menus of the window in front.
        WindowEvent::Focused(true) if cfg!(target_os = "macos") => apply_frame(window)?,
        WindowEvent::Resized(size) => keep_within_screens(window, *size)?,
        WindowEvent::Destroyed => window.state::<Frames>().remove(window.label()),
        _ => {}
    }
    Ok(())
}

fn apply_frame(window: &Window) -> tauri::Result<()> {
    let frames = window.state::<Frames>();
    let Some(state) = frames.get(window.label()) else { return Ok(()) };
    let frame = state.wanted;

    let menu_bar = match state.menu_bar {
        Some(menu_bar) => menu_bar,
        None => MenuBar::attach(window, &frame.menus)?,
    };
    let theme = match frame.is_dark {
        Some(true) => Some(Theme::Dark),
        Some(false) => Some(Theme::Light),
        None => None,
    };
    frames.set_applied(window.label(), menu_bar.clone(), theme);

    if theme != state.applied_theme {
        window.set_theme(theme)?;
    }
    menu_bar.enable_items(&frame.menus)?;
    if cfg!(target_os = "macos") && window.is_focused()? {
        menu_bar.set_as_app_menu()?;
    }
    window.set_title(&frame.title)
}

fn log_failure(result: tauri::Result<()>) {
    if let Err(error) = result {
        tracing::warn!(%error, "a window's frame could not be set");
    }
}

impl Frames {
    /// Returns a copy, so that the lock is not held while Tauri is called.
    fn get(&self, label: &str) -> Option<FrameState> {
        self.by_label.lock().get(label).cloned()
    }

    fn set_wanted(&self, label: &str, frame: Frame) {
        let mut by_label = self.by_label.lock();
        let state = by_label.entry(label.to_owned()).or_default();
        state.wanted = frame;
    }

    fn set_applied(&self, label: &str, menu_bar: MenuBar, theme: Option<Theme>) {
        if let Some(state) = self.by_label.lock().get_mut(label) {
            state.menu_bar = Some(menu_bar);
            state.applied_theme = theme;
        }
    }

    fn remove(&self, label: &str) {
        self.by_label.lock().remove(label);
    }
}
