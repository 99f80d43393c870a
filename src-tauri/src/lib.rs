//! The composition root: it makes the services, gives them to the view-models, and passes on what
//! the system sends.

#[cfg(desktop)]
mod desktop;
mod exit;
mod logging;
mod picker;
mod preferences;
mod system;

use std::ffi::OsString;
use std::path::Path;
use std::sync::Arc;

use kartei_core::{Consents, Http, Network, Secrets};
use kartei_mvvm_tauri::{MvvmExt, window_key};
use kartei_viewmodels::{Activation, AppState, Services, WindowEvent};
use tauri::plugin::TauriPlugin;
use tauri::{App, AppHandle, DragDropEvent, Manager, Window, Wry};

use crate::picker::NativePicker;
use crate::preferences::StoredPreferences;
use crate::system::NativeSystem;

/// Runs the app, on what its arguments name.
#[cfg_attr(mobile, tauri::mobile_entry_point)]
pub fn run() {
    // Tauri would panic.
    #[cfg(target_os = "linux")]
    if gtk::init().is_err() {
        eprintln!(
            "Kartei could not start: there is no display to open a window on. Without one, use kartei-cli."
        );
        std::process::exit(1);
    }
    let builder = tauri::Builder::default();
    #[cfg_attr(mobile, expect(unused_mut))]
    let mut context = tauri::generate_context!();
    #[cfg(desktop)]
    let builder = desktop::extend(builder, context.config_mut());
    let built = builder
        .plugin(logging::plugin())
        .plugin(tauri_plugin_clipboard_manager::init())
        .plugin(tauri_plugin_deep_link::init())
        .plugin(tauri_plugin_dialog::init())
        .plugin(tauri_plugin_fs::init())
        .plugin(tauri_plugin_notification::init())
        .plugin(tauri_plugin_opener::Builder::new().open_js_links_on_click(false).build())
        .plugin(tauri_plugin_store::Builder::new().build())
        .plugin(kartei_mvvm_tauri::init())
        .plugin(confinement())
        .on_window_event(on_window_event)
        .setup(start)
        .build(context);
    match built {
        Ok(app) => app.run(on_run_event),
        Err(error) => {
            eprintln!("Kartei could not start: {error}");
            std::process::exit(1);
        }
    }
}

fn start(app: &mut App) -> Result<(), Box<dyn std::error::Error>> {
    logging::start(app.package_info());
    let arguments = activations(std::env::args_os(), Path::new(""));
    // Android gives its links to the plugin alone; Linux and Windows pass them as arguments.
    #[cfg(target_os = "android")]
    let arguments = {
        use tauri_plugin_deep_link::DeepLinkExt;
        let handle = app.handle().clone();
        app.deep_link().on_open_url(move |event| activate(&handle, of_urls(event.urls())));
        [arguments, of_urls(app.deep_link().get_current()?.unwrap_or_default())].concat()
    };
    let state = AppState::start(&app.mvvm(), services(app)?, arguments)
        .map_err(|error| error.to_string())?;
    app.manage(state);
    #[cfg(unix)]
    exit::on_signals(app.handle())?;
    Ok(())
}

fn services(app: &App) -> Result<Services, Box<dyn std::error::Error>> {
    let documents = app.path().document_dir().or_else(|_| app.path().home_dir())?;
    let (home_folder, templates) = (documents.join("Kartei"), &app.config().app.windows);
    #[cfg(desktop)]
    let secrets = Secrets::new(Arc::new(desktop::NativeKeychain(app.config().identifier.clone())));
    #[cfg(mobile)]
    let secrets = Secrets::default();
    Ok(Services {
        picker: Arc::new(NativePicker::new(app.handle().clone(), home_folder.clone())),
        preferences: Arc::new(StoredPreferences::open(app)?),
        system: Arc::new(NativeSystem(app.handle().clone())),
        windows: app.view_model_windows(templates[0].clone()),
        record_windows: cfg!(desktop).then(|| app.view_model_windows(templates[1].clone())),
        #[cfg(desktop)]
        updater: desktop::updater(app.handle()),
        #[cfg(mobile)]
        updater: None,
        home_folder,
        backups: kartei_core::Backups::new(app.path().app_local_data_dir()?.join("backups")),
        log_folder: app.path().app_log_dir()?,
        network: Network {
            http: Http::default(),
            secrets,
            consents: Consents::new(app.path().app_local_data_dir()?.join("consents")),
        },
    })
}

/// `arguments` start with the program's name.
fn activations(
    arguments: impl IntoIterator<Item = impl Into<OsString>>,
    folder: &Path,
) -> Vec<Activation> {
    arguments
        .into_iter()
        .skip(1)
        .map(|argument| Activation::of_argument(&argument.into(), folder))
        .collect()
}

fn activate(app: &AppHandle, activations: Vec<Activation>) {
    if let Some(state) = app.try_state::<Arc<AppState>>()
        && let Err(error) = state.activate(activations)
    {
        tracing::error!(%error, "a file or link could not be opened");
    }
}

fn on_run_event(app: &AppHandle, event: tauri::RunEvent) {
    match event {
        tauri::RunEvent::Exit => exit::shut_down(app),
        // Apple's systems send files and links as events.
        #[cfg(target_vendor = "apple")]
        tauri::RunEvent::Opened { urls } => activate(app, of_urls(urls)),
        _ => {}
    }
}

#[cfg(any(target_vendor = "apple", target_os = "android"))]
fn of_urls(urls: Vec<tauri::Url>) -> Vec<Activation> {
    urls.iter().map(|url| Activation::of_argument(url.as_str().as_ref(), Path::new(""))).collect()
}

fn on_window_event(window: &Window, event: &tauri::WindowEvent) {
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

fn forward_window_event(app: &AppHandle, label: &str, event: WindowEvent) {
    if let Some((state, key)) = app.try_state::<Arc<AppState>>().zip(window_key(label)) {
        state.window_event(&key, event);
    }
}

/// A webview never leaves the app's own pages, which no content security policy can see to.
fn confinement() -> TauriPlugin<Wry> {
    let is_own = |url: &tauri::Url| {
        url.scheme() == "tauri"
            || (cfg!(any(windows, target_os = "android"))
                && url.host_str() == Some("tauri.localhost"))
    };
    tauri::plugin::Builder::new("confinement").on_navigation(move |_, url| is_own(url)).build()
}
