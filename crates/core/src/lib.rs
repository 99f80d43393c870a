//! Kartei's domain and services. It knows neither Tauri nor view-models.
//!
//! Start at [`Database`]; `docs/architecture.md` has the map.

mod backups;
mod cell_display;
pub mod clipboard;
mod compat;
mod conversion;
mod database;
mod drafts;
mod error;
mod export;
mod formula;
mod id;
mod images;
mod import;
mod links;
mod live;
mod monitor;
mod net;
mod query;
mod reader;
mod schema;
mod storage;
mod sync;
mod templates;
mod text;
mod undecodable;
mod value;
mod write;
mod xml_escape;

pub use backups::{Backup, Backups};
#[allow(deprecated)]
pub use compat::IMPORT_EXTENSIONS;
pub use database::{Database, EXTENSION, is_database};
pub use drafts::{Draft, DraftCell};
pub use error::{Error, Result, StorageFault};
pub use export::{CsvWriter, Export, ExportFormat, JsonWriter, RecordWriter};
pub use id::{
    ChoiceId, ConflictId, DatabaseId, FieldId, ImageId, RecordId, RowId, TableId, ViewId,
};
pub use images::{IMAGE_EXTENSIONS, Preview, is_image};
pub use import::{
    ColumnOptions, ColumnPlan, Destination, Detected, IMPORT_FILE_EXTENSIONS, Import, ImportError,
    ImportJob, ImportOptions, ImportPreview, ImportReport, ImportSource, KeyColumn, Lines,
    LinkTarget, NullWords, Previewed, Warning, suggest_options,
};
pub use live::{
    Activity, Feed, Fetched, Followers, RefreshReport, Source, SourceError, SourceKind,
    SourceStatus,
};
pub use monitor::Monitor;
pub use net::{Consents, Http, Keychain, NetError, Network, Patience, Secret, Secrets};
pub use query::{
    Aggregate, Bar, Condition, Direction, Group, Join, Operator, Query, Selection, SortKey,
    Summary, Total, Trial,
};
pub use reader::{Dependents, Reader};
pub use schema::{
    Catalogue, Check, Choice, Colour, Comparison, Field, Layout, Link, Problem, Record, Rules,
    SavedView, Settings, Table, View, free_name,
};
pub use storage::ReadOnlyCause;
pub use sync::{
    ConflictReport, Remote, Session, Side, Standing, SyncCounts, SyncError, SyncLink, SyncReport,
    SyncState, Syncer,
};
pub use templates::Template;
pub use text::fold;
pub use value::{
    Currency, DateOrder, DateStyle, DecimalMark, FieldType, Format, Moment, Notation, NumberStyle,
    Reference, Scientific, Value, WebAddress,
};
pub use write::{
    Affected, CellEdit, Edit, Event, NextSteps, Notice, Origin, RunningWrite, Step, Written,
};
