//! One view-model for each of Kartei's screens and panes. They know neither Tauri nor SQL.
//!
//! ```text
//! Shell ─┬─ Navigator, Dialogs, Toasts
//!        ├─ Welcome
//!        └─ Workspace ── TablePage ─┬─ FilterRow…
//!                                   └─ Grid
//! ```

mod opening;
mod preferences;
mod routes;
mod services;
mod shell;
mod table;
mod welcome;
mod workspace;

pub use preferences::{Preferences, RecentDatabase, Theme};
pub use services::{FilePicker, PreferenceStore, Services};
pub use shell::Shell;
