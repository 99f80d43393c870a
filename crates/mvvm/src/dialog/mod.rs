//! Dialogs, which a command awaits, and toasts, which need no answer.
//!
//! Both are view-models that a window's root holds, and that the view draws like any others.
//!
//! - `stack.rs` has [`Dialogs`], which opens a window's dialogs and decides which of them are
//!   shown.
//! - `closer.rs` has [`Closer`], through which a dialog ends itself.
//! - `prompt.rs` has [`Prompt`], the ready-made dialog for alerts and confirmations.
//! - `toasts.rs` has [`Toasts`].

mod closer;
mod prompt;
mod stack;
mod toasts;

pub use closer::Closer;
pub use prompt::{Prompt, Question};
#[cfg(feature = "testing")]
pub(crate) use stack::DialogContent;
pub use stack::{Dialog, DialogSet, Dialogs, NoDialog};
pub use toasts::{Toast, Toasts};
