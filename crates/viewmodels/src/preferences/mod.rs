//! What Kartei remembers between starts, outside any database.
//!
//! - `values`: the preferences themselves, as they are saved.
//! - `shared`: the one copy that all windows read, change and watch, and the store that saves it.

mod shared;
mod values;

pub use shared::PreferenceStore;
pub(crate) use shared::SharedPreferences;
pub use values::Preferences;
pub(crate) use values::{Density, Theme};
