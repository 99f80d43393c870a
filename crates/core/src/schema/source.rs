//! A live table's source, as part of its definition. It syncs, so it holds no secret and no consent.

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Source {
    pub url: String,
    pub kind: SourceKind,
    /// The column by which records are matched.
    pub key: String,
    /// Dotted paths within JSON: to the records, and to the next page's URL. Empty ones are guessed.
    pub list: String,
    pub next: String,
    /// The header that carries a secret, if any. `Authorization` carries it as a bearer token.
    pub header: String,
    pub allows_plain_http: bool,
    /// The time between refreshes. With 0, there are none but by hand.
    pub minutes: u32,
    /// Those that have had a field, so that one whose field is deleted does not come back.
    pub columns: Vec<String>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum SourceKind {
    #[default]
    Http,
    WebSocket,
    Events,
}

/// What a source writes into a field.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Feed {
    Column(String),
    /// Whether the source no longer has the record.
    Gone,
}
