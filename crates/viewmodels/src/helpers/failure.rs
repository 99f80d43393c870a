//! Reports an error from code that cannot return one.

use kartei_mvvm::{Cx, Result, ViewModel};

/// Shows the error in `result`, if there is one, as the error of a failed command is shown. This is
/// for hooks such as `changed` and `entered`, which have no result of their own.
pub(crate) fn report_failure<T: ViewModel>(cx: &Cx<T>, result: Result<()>) {
    if result.is_err() {
        cx.spawn(async |_| result);
    }
}
