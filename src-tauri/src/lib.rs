//! The composition root: builds the services, passes them to the view-models, and forwards the
//! system's events.
//!
//! - `services`: builds the `Services` that the view-models need.
//! - `picker`, `preferences`, `system`: implement the view-models' traits with Tauri's plugins.
//! - `events`: passes launches, URLs and window events on to the view-models.
//! - `exit`: saves unsaved input when the app has to exit without asking.
//! - `logging`: the log file.
//! - `navigation_guard`: keeps each webview on the app's own pages.
//! - `desktop`: the desktop-only features.

#[cfg(desktop)]
mod desktop;
mod events;
mod exit;
mod logging;
mod navigation_guard;
mod picker;
mod preferences;
mod services;
mod system;

use kartei_mvvm_tauri::MvvmExt;
use kartei_viewmodels::AppState;
use tauri::{App, Manager};

/// Runs the app, and opens the files and URLs that its arguments name.
#[cfg_attr(mobile, tauri::mobile_entry_point)]
pub fn run() {
    // Tauri would panic if there is no display.
    #[cfg(target_os = "linux")]
    if gtk::init().is_err() {
        fail_to_start("there is no display to open a window on. Without one, use kartei-cli.");
    }

    match build_app() {
        Ok(app) => app.run(events::on_run_event),
        Err(error) => fail_to_start(&error.to_string()),
    }
}

fn build_app() -> tauri::Result<App> {
    let builder = tauri::Builder::default();
    #[cfg_attr(mobile, expect(unused_mut))]
    let mut context = tauri::generate_context!();
    #[cfg(desktop)]
    let builder = desktop::add_plugins(builder, context.config_mut());

    builder
        .plugin(logging::plugin())
        .plugin(tauri_plugin_clipboard_manager::init())
        .plugin(tauri_plugin_deep_link::init())
        .plugin(tauri_plugin_dialog::init())
        .plugin(tauri_plugin_fs::init())
        .plugin(tauri_plugin_notification::init())
        .plugin(tauri_plugin_opener::Builder::new().open_js_links_on_click(false).build())
        .plugin(tauri_plugin_store::Builder::new().build())
        .plugin(kartei_mvvm_tauri::init())
        .plugin(navigation_guard::plugin())
        .on_window_event(events::on_window_event)
        .setup(start)
        .build(context)
}

/// Starts the view-models, which open the first window.
fn start(app: &mut App) -> Result<(), Box<dyn std::error::Error>> {
    logging::start(app.package_info());

    let activations = events::launch_activations(app)?;
    let services = services::build(app)?;
    let state =
        AppState::start(&app.mvvm(), services, activations).map_err(|error| error.to_string())?;
    app.manage(state);

    #[cfg(unix)]
    exit::shut_down_on_signals(app.handle())?;
    Ok(())
}

fn fail_to_start(reason: &str) -> ! {
    eprintln!("Kartei could not start: {reason}");
    std::process::exit(1);
}
