mod prompt;
mod stack;
mod toasts;

pub use prompt::{Prompt, Question};
#[cfg(feature = "testing")]
pub(crate) use stack::DialogContent;
pub use stack::{Closer, Dialog, DialogSet, Dialogs, NoDialog};
pub use toasts::{Toast, Toasts};
