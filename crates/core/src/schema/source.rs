//! A live table's source, as part of its definition. It syncs, so it holds no secret and no
//! consent.

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Source {
    pub url: String,
    pub kind: SourceKind,
    /// The source column that is used to match rows to records.
    pub key: String,
    /// The dotted path to the records within JSON. If empty, the path is guessed.
    pub list: String,
    /// The dotted path to the next page's URL within JSON. If empty, the path is guessed.
    pub next: String,
    /// The header that carries a secret, if any. `Authorization` carries it as a bearer token.
    pub header: String,
    pub allows_plain_http: bool,
    /// The time between refreshes. With 0, the table is refreshed only by hand.
    pub minutes: u32,
    /// The source columns for which a field has ever been created. This keeps a deleted field from
    /// being created again.
    pub columns: Vec<String>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum SourceKind {
    #[default]
    Http,
    WebSocket,
    /// Server-sent events.
    Events,
}

/// What a source writes into a field.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Feed {
    /// The source's column of this name.
    Column(String),
    /// Whether the source no longer has the record.
    Gone,
}
