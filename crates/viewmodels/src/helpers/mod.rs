//! Small tools that know nothing of the app's state.
//!
//! - `callback`: how a view-model tells its owner of a change, without knowing that owner.
//! - `failure`: reports an error from code that cannot return one.
//! - `phrases`: wording that several screens need, such as the title of a record.
//! - `progress`: connects long work in core to the command that waits for it.

mod callback;
mod failure;
mod phrases;
mod progress;

pub(crate) use callback::Callback;
pub(crate) use failure::report_failure;
pub(crate) use phrases::{excerpt, quoted_list, record_subtitle, record_title};
pub(crate) use progress::monitor;
