//! Small utilities that do not depend on the app's state.
//!
//! - `callback`: lets a view-model notify its owner without depending on the owner's type.
//! - `failure`: reports an error from code that cannot return one.
//! - `phrases`: wording that several screens need, such as the title of a record.
//! - `progress`: connects the progress and cancellation of work in core to a command.

mod callback;
mod failure;
mod phrases;
mod progress;

pub(crate) use callback::Callback;
pub(crate) use failure::report_failure;
pub(crate) use phrases::{excerpt, quoted_list, record_subtitle, record_title};
pub(crate) use progress::monitor;
