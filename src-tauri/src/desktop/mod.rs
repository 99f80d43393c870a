//! The desktop-only features.
//!
//! - `frame`: applies the title, theme and menus that a window's shell describes.
//! - `menu_bar`: builds the native menu bar, and passes on the items that the user chooses.
//! - `window_size`: shrinks a window that is larger than the screens.
//! - `keychain`: stores secrets in the system's keychain.
//! - `updater`: finds and installs signed updates.

mod frame;
mod keychain;
mod menu_bar;
mod updater;
mod window_size;

use std::path::Path;

pub(crate) use frame::set_frame;
pub(crate) use keychain::NativeKeychain;
use tauri::{AppHandle, Builder, Config, Wry};
use tauri_plugin_window_state::StateFlags;
pub(crate) use updater::updater;

use crate::events::{activate, activations_from_arguments};

pub(crate) fn add_plugins(builder: Builder<Wry>, config: &mut Config) -> Builder<Wry> {
    let remember_window_places = tauri_plugin_window_state::Builder::new()
        .with_state_flags(StateFlags::SIZE | StateFlags::POSITION | StateFlags::MAXIMIZED)
        .build();

    let builder = builder
        // This plugin comes first, so that a second launch ends before anything else has started.
        .plugin(tauri_plugin_single_instance::init(on_second_launch))
        .plugin(remember_window_places);
    let builder = frame::add_plugin(builder);
    updater::add_plugin(builder, config)
}

/// Runs in the first process, with the arguments and the working folder of the second.
fn on_second_launch(app: &AppHandle, arguments: Vec<String>, folder: String) {
    activate(app, activations_from_arguments(arguments, Path::new(&folder)));
}
