//! The progress bar of slow commands.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use kartei_core::Monitor;
use tokio_util::sync::CancellationToken;

/// The length of the bar. A monitor reports a fraction, which is scaled to this many steps.
const STEPS: u64 = 1_000;

/// Draws a bar on standard error if that is a terminal, and lets Ctrl+C stop the work cleanly.
pub(crate) fn monitor(activity: &'static str) -> Monitor {
    let style =
        ProgressStyle::with_template("{msg} {wide_bar} {percent}%").expect("the template is valid");
    let bar = ProgressBar::new(STEPS)
        .with_style(style)
        .with_message(activity)
        .with_finish(ProgressFinish::AndClear);
    let on_progress = move |fraction: f32| bar.set_position((fraction * STEPS as f32) as u64);
    Monitor::new(cancelled_by_ctrl_c(), on_progress)
}

fn cancelled_by_ctrl_c() -> CancellationToken {
    let cancellation = CancellationToken::new();
    let trigger = cancellation.clone();
    tokio::spawn(async move {
        if tokio::signal::ctrl_c().await.is_ok() {
            trigger.cancel();
        }
    });
    cancellation
}
