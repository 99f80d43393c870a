//! The log file. Errors may quote a record, so of each event only what the source code says is
//! written: its message, and the names of the view-model and command. The rest goes to standard error.

use std::fmt::{Debug, Write};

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
const SAFE_FIELDS: [&str; 3] = ["message", "failure.view_model", "failure.member"];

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

pub(crate) fn start(package: &PackageInfo) {
    let to_stderr = tracing_subscriber::fmt::layer().with_writer(std::io::stderr);
    let warnings = tracing_subscriber::filter::LevelFilter::WARN;
    tracing_subscriber::registry().with(warnings).with(to_stderr).with(ToFile).init();
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        log::error!(target: TARGET, "panicked at {}", panic.location().map(ToString::to_string).unwrap_or_default());
        report(panic);
    }));
    log::info!(target: TARGET, "version {} started on {}", package.version, std::env::consts::OS);
}

struct ToFile;

impl<S: Subscriber> Layer<S> for ToFile {
    fn on_event(&self, event: &Event, _: Context<S>) {
        let (metadata, mut line) = (event.metadata(), String::new());
        if metadata.target().starts_with(TARGET) {
            event.record(&mut |field: &Field, value: &dyn Debug| {
                if SAFE_FIELDS.contains(&field.name()) {
                    write!(line, " {value:?}").ok();
                }
            });
            let level =
                if *metadata.level() == tracing::Level::ERROR { Level::Error } else { Level::Warn };
            log::log!(target: TARGET, level, "{}:{line}", metadata.target());
        }
    }
}
