//! The log file.
//!
//! An error's text may quote a record, which must not end up in a file that users send in. So the
//! file gets only the parts of an event that come from the source code: its message, and the names
//! of the view-model and command. Standard error gets the whole event.

use std::fmt::Debug;

use tauri::plugin::TauriPlugin;
use tauri::{PackageInfo, Wry};
use tauri_plugin_log::log::{self, Level, LevelFilter};
use tauri_plugin_log::{RotationStrategy, Target, TargetKind};
use tracing::field::Field;
use tracing::{Event, Subscriber};
use tracing_subscriber::layer::{Context, Layer, SubscriberExt};
use tracing_subscriber::util::SubscriberInitExt;

const TARGET: &str = "kartei";
const MAX_FILE_BYTES: u128 = 1 << 20;
const KEPT_FILES: usize = 3;
/// The fields of an event that never hold the user's data.
const SAFE_FIELDS: [&str; 3] = ["message", "failure.view_model", "failure.member"];

/// The plugin that writes and rotates the file.
pub(crate) fn plugin() -> TauriPlugin<Wry> {
    tauri_plugin_log::Builder::new()
        .targets([Target::new(TargetKind::LogDir { file_name: Some(TARGET.into()) })])
        .level(LevelFilter::Off)
        .level_for(TARGET, LevelFilter::Info)
        .filter(|metadata| metadata.target() == TARGET)
        .max_file_size(MAX_FILE_BYTES)
        .rotation_strategy(RotationStrategy::KeepSome(KEPT_FILES))
        .build()
}

/// Sends warnings, errors and panics to the file and to standard error.
pub(crate) fn start(package: &PackageInfo) {
    let only_warnings = tracing_subscriber::filter::LevelFilter::WARN;
    let stderr_layer = tracing_subscriber::fmt::layer().with_writer(std::io::stderr);
    tracing_subscriber::registry().with(only_warnings).with(stderr_layer).with(FileLayer).init();

    log_panics();
    log::info!(target: TARGET, "version {} started on {}", package.version, std::env::consts::OS);
}

/// Logs where each panic happened. A panic's message may quote a record, so it is left out.
fn log_panics() {
    let previous_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        let location = panic.location().map(ToString::to_string).unwrap_or_default();
        log::error!(target: TARGET, "panicked at {location}");
        previous_hook(panic);
    }));
}

/// Passes the safe fields of Kartei's own `tracing` events to the log plugin.
struct FileLayer;

impl<S: Subscriber> Layer<S> for FileLayer {
    fn on_event(&self, event: &Event, _: Context<S>) {
        let metadata = event.metadata();
        if !metadata.target().starts_with(TARGET) {
            return;
        }

        let mut line = format!("{}:", metadata.target());
        event.record(&mut |field: &Field, value: &dyn Debug| {
            if SAFE_FIELDS.contains(&field.name()) {
                line += &format!(" {value:?}");
            }
        });

        let is_error = *metadata.level() == tracing::Level::ERROR;
        let level = if is_error { Level::Error } else { Level::Warn };
        log::log!(target: TARGET, level, "{line}");
    }
}
