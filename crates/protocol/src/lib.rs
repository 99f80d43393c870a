//! What Kartei and its sync server say to each other. `docs/protocol.md` is the manual.
//!
//! A remote is a log of entries. The server puts them in order and never looks inside.

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use uuid::Uuid;

/// The first segment of every route.
pub const VERSION: &str = "v1";

/// Whether a name is fit for a remote, and so for a segment of a URL.
pub fn is_remote_name(name: &str) -> bool {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || "-_.".contains(c);
    name.len() <= 64 && name.starts_with(|c| c != '.') && name.chars().all(is_allowed)
}

pub const REMOTE_NAME_RULE: &str =
    "A remote's name has 1 to 64 letters, digits, “-”, “_” and “.”, and does not start with a dot.";

/// A place in a log. Only the server knows what is in it; the empty one is the start.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Cursor(pub String);

/// A request to append an entry.
#[derive(Debug, Serialize, Deserialize)]
pub struct Push {
    /// Repeating a push does nothing.
    pub id: Uuid,
    /// How far the sender has read. The push is refused if it overlaps an entry beyond that.
    pub after: Cursor,
    pub touches: Footprint,
    pub body: Box<RawValue>,
}

/// What an entry changes. Entries that do not overlap mean the same in either order.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Footprint {
    Everything,
    /// Hashes of the ids of records.
    Records(Vec<u32>),
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Pushed {
    pub cursor: Cursor,
    /// Whether the entry comes directly after the push's `after`, so that there is nothing to pull.
    pub is_next: bool,
}

/// The entries after a cursor, or as many as fit.
#[derive(Debug, Serialize, Deserialize)]
pub struct Page {
    pub entries: Vec<Entry>,
    /// How many come after these.
    pub remaining: u64,
    pub may_write: bool,
    /// The most that a push may have.
    pub max_bytes: usize,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Entry {
    pub id: Uuid,
    pub cursor: Cursor,
    pub body: Box<RawValue>,
}

/// The body of every answer that is not a success.
#[derive(Debug, Serialize, Deserialize)]
pub struct Refusal {
    pub code: Code,
    /// For people.
    pub message: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Code {
    /// The token is missing, wrong, revoked, or for another remote.
    Unauthorised,
    ReadOnly,
    /// The sender has to pull and merge first.
    Behind,
    /// The cursor is not of this log, as after a restore from a backup.
    Diverged,
    TooLarge,
    TooMany,
    Malformed,
    UnknownRoute,
    Unavailable,
    /// One of a later server.
    #[serde(other)]
    Other,
}
