//! The types that describe a write: what was done, by whom, and in which direction.
//!
//! - [`Action`] is what was done, such as deleting records.
//! - [`Origin`] is where the write came from, such as a window or sync.
//! - [`Step`] is an undo or a redo.
//!
//! The history stores actions and origins by their codes, so their labels can be changed or
//! translated.

mod kind;
mod origin;
mod step;

pub use self::kind::Action;
pub use self::origin::Origin;
pub use self::step::Step;
