//! Small tools that know nothing of the app's state.
//!
//! - `callback`: how a view-model tells its owner of a change, without knowing that owner.
//! - `phrases`: wording that several screens need, such as the title of a record.
//! - `progress`: connects long work in core to the command that waits for it.

mod callback;
mod phrases;
mod progress;

pub(crate) use callback::Callback;
pub(crate) use phrases::{excerpt, quoted_list, record_subtitle, record_title};
pub(crate) use progress::monitor;
