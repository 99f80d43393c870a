//! One view-model for each of Kartei's screens and panes. They know neither Tauri nor SQL.
//!
//! The [`AppState`] has a [`Shell`] for each window:
//!
//! ```text
//! Shell ─┬─ Navigator, Dialogs, Toasts, Actions, Appearance, Tips, Updates
//!        ├─ Welcome
//!        └─ Workspace ─┬─ Sidebar, TabStrip, Exporter, SyncStatus, DraftOffer
//!                      ├─ RecordPage ── Form
//!                      └─ TablePage ─┬─ Arrangement ── FilterBuilder ── FilterRow…
//!                                    ├─ RecordSelection, CellSaver
//!                                    ├─ Grid ── Editor ── FieldInput
//!                                    ├─ List or Gallery ── Tiles
//!                                    ├─ RecordPane ─┬─ Form ── FieldInput…
//!                                    │              └─ Related
//!                                    └─ ViewSaver, SourceBar; commands for fields, records and ranges
//! ```
//!
//! # Layers
//!
//! Each module uses only the modules that come before it in this table. It imports from the other
//! module, as in `crate::services::Services`, and never through this file's re-exports. To reach a
//! later module, a view-model is given a callback or a trait object, or sends a message.
//!
//! | Module | Holds |
//! |---|---|
//! | `helpers` | Callbacks, progress, and phrases |
//! | `preferences` | What is remembered between starts |
//! | `services` | Traits for what the native shell provides |
//! | `routes` | The names of pages, and `kartei://` URLs |
//! | `database` | The open databases, which windows share |
//! | `window` | A view-model's handles to its window and its database |
//! | `controls` | Small parts that several screens show |
//! | `query` | The result of a view's query |
//! | `input` | The input for one cell |
//! | `import` | The preview of an import |
//! | `export` | Writing records to a file |
//! | `sync` | Sharing a database, and its conflicts |
//! | `live` | Tables that a source feeds |
//! | `selection` | The result and the selected records, which all layouts share |
//! | `cells` | The cells that layouts draw and save |
//! | `grid` | The layout of lines and columns |
//! | `tiles` | The list and gallery layouts |
//! | `record` | One record's form |
//! | `arrangement` | A table's layout, filters and sorting |
//! | `field` | Defining and summarising fields |
//! | `table` | The page of a table |
//! | `workspace` | An open database in a window |
//! | `welcome` | The page without a database |
//! | `settings` | Appearance and tips |
//! | `app_state` | All that windows share, and how they reach each other |
//! | `shell` | One window |
//! | `compat` | Deprecated names |

mod app_state;
mod arrangement;
mod cells;
mod compat;
mod controls;
mod database;
mod export;
mod field;
mod grid;
mod helpers;
mod import;
mod input;
mod live;
mod preferences;
mod query;
mod record;
mod routes;
mod selection;
mod services;
mod settings;
mod shell;
mod sync;
mod table;
mod tiles;
mod welcome;
mod window;
mod workspace;

pub use app_state::{Activation, AppState, WindowEvent};
#[expect(deprecated)]
pub use compat::Desk;
pub use preferences::{PreferenceStore, Preferences};
pub use services::{FilePicker, Frame, Locale, Menu, MenuItem, Services, System, Updater};
pub use shell::Shell;
