//! Kartei's domain and services. It knows neither Tauri nor view-models.
//!
//! Start at [`Database`]. The modules form layers: a module uses only the modules above it in this
//! table, and a test enforces that. `docs/architecture.md` has the reasons for the design.
//!
//! | Module | Job |
//! |---|---|
//! | `limits` | The sizes that Kartei refuses to go beyond |
//! | `id` | The ids of tables, fields, records and the rest |
//! | `action` | What a write has done, and where it came from |
//! | `text` | Sorting, searching and escaping plain text |
//! | `value` | Field types, and what a cell's text means |
//! | `error` | All that can go wrong |
//! | `monitor` | Progress and cancellation |
//! | `schema` | The definitions of tables, fields, rules and views |
//! | `storage` | The SQLite file |
//! | `history` | The log of all writes |
//! | `links` | Between the cells of a link and the records that they lead to |
//! | `cache` | Columns in memory, for queries |
//! | `read` | The [`Reader`] of records |
//! | `query` | Filtering, sorting, grouping and totals |
//! | `templates` | Tables to start from |
//! | `write` | The one path by which a database changes |
//! | `database` | An open [`Database`] |
//! | `backups` | Copies of databases |
//! | `clipboard` | Cells as spreadsheets copy them |
//! | `export` | Writing files for other programs |
//! | `import` | Reading the files of other programs |
//! | `net` | HTTP, secrets and consent |
//! | `live` | Tables that follow a web service |
//! | `sync` | Sync through a server |
//! | `compat` | Deprecated names |

mod action;
mod backups;
mod cache;
pub mod clipboard;
mod compat;
mod database;
mod error;
mod export;
mod history;
mod id;
mod import;
mod limits;
mod links;
pub mod live;
mod monitor;
mod net;
pub mod query;
mod read;
mod schema;
mod storage;
pub mod sync;
mod templates;
mod text;
mod value;
mod write;

pub use action::{Action, Origin, Step};
pub use backups::{Backup, Backups};
pub use cache::Caches;
#[expect(deprecated, reason = "these are the deprecated names")]
pub use compat::{IMPORT_EXTENSIONS, Patience, Standing, SyncLink, Trial};
pub use database::drafts::{Draft, DraftCell};
pub use database::{Database, drafts, find_damage, images, last_view};
pub use error::{
    Error, ImportError, ItemKind, NetError, Result, SourceError, StorageFault, SyncError,
};
pub use export::{CsvWriter, Export, ExportFormat, JsonWriter, RecordWriter, write_export};
pub use history::{ChangeSummary, NextSteps, TableChanges};
pub use id::{
    ChoiceId, ConflictId, DatabaseId, FieldId, ImageId, RecordId, RowId, TableId, ViewId,
};
pub use import::{
    ColumnOptions, ColumnPlan, Destination, Detected, IMPORT_FILE_EXTENSIONS, Import, ImportJob,
    ImportOptions, ImportPreview, ImportReport, ImportSource, KeyColumn, Lines, LinkTarget,
    NullWords, PreviewedTable, SheetKind, Warning, suggest_options,
};
pub use live::{Activity, Fetched, Followers, RefreshReport, SourceStatus};
pub use monitor::Monitor;
pub use net::{Consents, Http, Keychain, Network, RetryPolicy, Secret, Secrets};
pub use query::{Bar, Dependents, FieldPreview, Group, Selection, Summary};
pub use read::{Event, Reader, record_history};
pub use schema::{
    Aggregate, Catalogue, Check, Choice, Colour, Comparison, Condition, Direction, Feed, Field,
    Join, Layout, Link, Operator, Problem, Query, Record, Rules, SavedView, Settings, SortKey,
    Source, SourceKind, Table, Total, View, free_name,
};
pub use storage::{EXTENSION, IMAGE_EXTENSIONS, Preview, ReadOnlyCause, is_database, is_image};
pub use sync::{
    ConflictKind, ConflictReport, RecordSyncStatus, Remote, Session, Side, SyncConnection,
    SyncCounts, SyncReport, SyncState, Syncer,
};
pub use templates::Template;
pub use text::fold;
pub use value::{
    CellShape, Currency, DateOrder, DateStyle, DecimalMark, Editor, FieldType, Format, Moment,
    Notation, NumberStyle, Presentation, Reference, Scientific, Value, WebAddress,
};
pub use write::{Affected, CellBlock, CellEdit, Edit, Notice, RunningWrite, Written};
