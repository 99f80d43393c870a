//! One view-model for each of Kartei's screens and panes. They know neither Tauri nor SQL.
//!
//! The [`Desk`] has a [`Shell`] for each window:
//!
//! ```text
//! Shell ─┬─ Navigator, Dialogs, Toasts, Actions, Appearance, Tips, Updates
//!        ├─ Welcome
//!        └─ Workspace ─┬─ Sidebar, TabStrip, Exporter, SyncStatus, DraftOffer
//!                      ├─ RecordPage ── Form
//!                      └─ TablePage ─┬─ Arrangement ── FilterBuilder ── FilterRow…
//!                                    ├─ Grid ─┬─ Editor ── FieldInput
//!                                    │        └─ CellSaver
//!                                    ├─ RecordPane ─┬─ Form ── FieldInput…
//!                                    │              └─ Related
//!                                    └─ ViewKeeper, SourceBar; commands for fields, records and ranges
//! ```

mod attention;
mod cell;
mod desk;
mod dialogs;
mod drafts;
mod export;
mod field;
mod grid;
mod import;
mod live;
mod locale;
mod pending_edits;
mod preferences;
mod record;
mod routes;
mod saving;
mod scope;
mod secrets;
mod services;
mod shell;
mod sidebar;
mod sync;
mod table;
mod tabs;
mod undo;
mod welcome;
mod words;
mod workspace;

pub use desk::{Activation, Desk, WindowEvent};
pub use locale::Locale;
pub use preferences::Preferences;
pub use services::{FilePicker, Frame, PreferenceStore, Services, System, Updater};
pub use shell::{Menu, MenuItem, Shell};
