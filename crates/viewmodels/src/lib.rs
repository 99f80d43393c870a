//! One view-model for each of Kartei's screens and panes. They know neither Tauri nor SQL.
//!
//! ```text
//! Shell ─┬─ Notices
//!        ├─ Welcome
//!        └─ Workspace ── TablePage ─┬─ FilterRow…
//!                                   └─ Grid
//! ```

mod notices;
mod opening;
mod preferences;
mod services;
mod shell;
mod table;
mod welcome;
mod workspace;

pub use preferences::{Preferences, RecentDatabase, Theme};
pub use services::{FilePicker, PreferenceStore, Services};
pub use shell::Shell;
