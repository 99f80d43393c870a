use kartei_core::TableId;
use kartei_mvvm::Route;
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
    #[route("/tables/{table}")]
    Table { table: TableId },
}
