//! Connects long work in core to the command that waits for it.

use kartei_core::Monitor;
use kartei_mvvm::{Cx, ViewModel};

/// A monitor that shows core's progress as the running command's, and that stops the work when the
/// command is cancelled.
pub(crate) fn monitor<T: ViewModel>(cx: &Cx<T>) -> Monitor {
    let command = cx.clone();
    Monitor::new(cx.cancellation(), move |fraction| command.set_progress(fraction))
}
