//! The routes by which a window's navigator goes from page to page.

use kartei_core::{Database, RecordId, TableId, ViewId};
use kartei_mvvm::{Result, Route};
use serde::{Deserialize, Serialize};
use specta::Type;

#[derive(Route, Debug, Clone, PartialEq, Serialize, Deserialize, Type)]
pub enum AppRoute {
    #[route("/")]
    Welcome,
    /// By its number among those opened since the start, so that a view cannot name any other file.
    #[route("/databases/{number}/{..page}")]
    Database { number: u32, page: DatabaseRoute },
}

#[derive(Route, Debug, Clone, PartialEq, Serialize, Deserialize, Type)]
pub enum DatabaseRoute {
    /// Leads on to the first table, if there is one.
    #[route("/")]
    Start,
    /// With `record`, that record's form is open.
    #[route("/tables/{table}?{record}")]
    Table { table: TableId, record: Option<RecordId> },
    #[route("/tables/{table}/views/{view}")]
    View { table: TableId, view: ViewId },
    /// The form alone, for a window of its own.
    #[route("/tables/{table}/records/{record}")]
    Record { table: TableId, record: RecordId },
}

impl DatabaseRoute {
    /// A table, or one of its saved views.
    pub(crate) fn to(table: TableId, view: Option<ViewId>) -> Self {
        view.map_or(Self::Table { table, record: None }, |view| Self::View { table, view })
    }

    /// Fails if what it leads to has been deleted.
    pub(crate) fn check(&self, database: &Database) -> Result<()> {
        let reader = database.reader();
        match *self {
            Self::Start => {}
            Self::Table { table, record: None } => _ = reader.catalogue().table(table)?,
            Self::View { table, view } => {
                _ = reader.catalogue().table(table).and(reader.catalogue().view(view))?
            }
            Self::Table { table, record: Some(record) } | Self::Record { table, record } => {
                if reader
                    .record(reader.catalogue().table(table)?, reader.row_of(table, record)?)?
                    .is_deleted
                {
                    return Err(kartei_core::Error::Deleted("record").into());
                }
            }
        }
        Ok(())
    }

    /// The table or view that it shows whole.
    pub(crate) fn target(&self) -> Option<(TableId, Option<ViewId>)> {
        match *self {
            Self::Start | Self::Record { .. } => None,
            Self::Table { table, .. } => Some((table, None)),
            Self::View { table, view } => Some((table, Some(view))),
        }
    }
}
