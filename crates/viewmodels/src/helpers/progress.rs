//! Connects the progress and cancellation of work in core to the command that awaits it.

use kartei_core::Monitor;
use kartei_mvvm::{Cx, ViewModel};

/// Returns a monitor that reports core's progress as the running command's progress, and stops the
/// work when the command is cancelled.
pub(crate) fn monitor<T: ViewModel>(cx: &Cx<T>) -> Monitor {
    let command = cx.clone();
    Monitor::new(cx.cancellation(), move |fraction| command.set_progress(fraction))
}
