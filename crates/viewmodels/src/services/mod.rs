//! What the native shell provides. `src-tauri` implements these traits, and the tests fake them.
//!
//! - `traits`: the file dialogs, the updater, and the rest of the operating system.
//! - `bundle`: [`Services`], the bundle that the native shell provides at startup.
//! - `frame`: a window's title and menu bar, which the system draws.
//! - `locale`: the system's locale, and the notation that it suggests.

mod bundle;
mod frame;
mod locale;
mod traits;

pub use bundle::Services;
pub use frame::{Frame, Menu, MenuItem};
pub use locale::Locale;
pub use traits::{FilePicker, System, Updater};
