//! What phones do not have: a second launch, windows with places and menus, and updates of our own.

mod frame;
mod keychain;
mod updater;

use std::path::Path;

pub(crate) use frame::decorate;
pub(crate) use keychain::NativeKeychain;
use tauri::{Builder, Config, Wry};
use tauri_plugin_window_state::StateFlags;
pub(crate) use updater::updater;

pub(crate) fn extend(builder: Builder<Wry>, config: &mut Config) -> Builder<Wry> {
    let hand_over = |app: &_, arguments: Vec<String>, folder: String| {
        crate::activate(app, crate::activations(arguments, Path::new(&folder)))
    };
    let places = tauri_plugin_window_state::Builder::new()
        .with_state_flags(StateFlags::SIZE | StateFlags::POSITION | StateFlags::MAXIMIZED);
    // First, so that a second launch ends before anything else has started.
    let builder =
        builder.plugin(tauri_plugin_single_instance::init(hand_over)).plugin(places.build());
    updater::extend(frame::extend(builder), config)
}
