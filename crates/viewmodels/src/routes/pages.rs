//! The routes that a window's navigator uses.

use kartei_core::{Database, Error, ItemKind, RecordId, TableId, ViewId};
use kartei_mvvm::{Result, Route};
use serde::{Deserialize, Serialize};
use specta::Type;

/// A page of a window.
#[derive(Route, Debug, Clone, PartialEq, Serialize, Deserialize, Type)]
pub enum AppRoute {
    #[route("/")]
    Welcome,
    /// `number` counts the databases that have been opened since the start. A route holds no path,
    /// so that a view cannot name any other file.
    #[route("/databases/{number}/{..page}")]
    Database { number: u32, page: DatabaseRoute },
}

/// A page within a database.
#[derive(Route, Debug, Clone, PartialEq, Serialize, Deserialize, Type)]
pub enum DatabaseRoute {
    /// Redirects to the first table, if the database has a table.
    #[route("/")]
    Start,
    /// A table. If there is a `record`, its form is open beside the table.
    #[route("/tables/{table}?{record}")]
    Table { table: TableId, record: Option<RecordId> },
    /// One of a table's saved views.
    #[route("/tables/{table}/views/{view}")]
    View { table: TableId, view: ViewId },
    /// A record's form without its table, for a window of its own.
    #[route("/tables/{table}/records/{record}")]
    Record { table: TableId, record: RecordId },
}

impl DatabaseRoute {
    /// The route to a table, or to one of its saved views.
    pub(crate) fn to(table: TableId, view: Option<ViewId>) -> Self {
        match view {
            Some(view) => Self::View { table, view },
            None => Self::Table { table, record: None },
        }
    }

    /// Fails if the table, view or record that this route refers to has been deleted.
    pub(crate) fn check(&self, database: &Database) -> Result<()> {
        let reader = database.reader();
        let catalogue = reader.catalogue();
        match *self {
            Self::Start => {}
            Self::Table { table, record: None } => {
                catalogue.table(table)?;
            }
            Self::View { table, view } => {
                catalogue.table(table)?;
                catalogue.view(view)?;
            }
            Self::Table { table, record: Some(record) } | Self::Record { table, record } => {
                let table = catalogue.table(table)?;
                let row = reader.row_of(table.id, record)?;
                if reader.record(table, row)?.is_deleted {
                    return Err(Error::deleted(ItemKind::Record).into());
                }
            }
        }
        Ok(())
    }

    /// The table or saved view whose records this page lists. A record's own page lists none.
    pub(crate) fn table_or_view(&self) -> Option<TableOrView> {
        match *self {
            Self::Start | Self::Record { .. } => None,
            Self::Table { table, .. } => Some(TableOrView { table, view: None }),
            Self::View { table, view } => Some(TableOrView { table, view: Some(view) }),
        }
    }
}

/// A table, or one of its saved views.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct TableOrView {
    pub(crate) table: TableId,
    pub(crate) view: Option<ViewId>,
}

impl TableOrView {
    pub(crate) fn route(self) -> DatabaseRoute {
        DatabaseRoute::to(self.table, self.view)
    }
}
