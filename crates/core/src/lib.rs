//! Kartei's domain and services. It knows neither Tauri nor view-models.
//!
//! Start at [`Database`]; `docs/architecture.md` has the map.

mod database;
mod error;
mod id;
mod import;
mod monitor;
mod query;
mod schema;
mod storage;
mod text;
mod value;
mod view;
mod write;

pub use database::{Database, EXTENSION, is_database};
pub use error::{Error, Result, StorageFault};
pub use id::{FieldId, RowId, TableId};
pub use import::{
    Destination, Import, ImportError, ImportOptions, ImportReport, ImportSource, Warning,
};
pub use monitor::Monitor;
pub use query::{Condition, Direction, Group, Operator, Query, Selection, SortKey};
pub use schema::{Field, Record, Table, free_name};
pub use value::{DateOrder, DecimalMark, FieldType, Format, Moment, Value};
pub use view::View;
pub use write::{CellEdit, NextSteps, Notice, Origin, Step};
