//! Reports an error from code that cannot return one.

use kartei_mvvm::{Cx, Result, ViewModel};

/// If `result` is an error, shows it like the error of a failed command. This is for hooks such as
/// `changed` and `entered`, which cannot return a `Result`.
pub(crate) fn report_failure<T: ViewModel>(cx: &Cx<T>, result: Result<()>) {
    if result.is_err() {
        cx.spawn(async |_| result);
    }
}
