//! The messages between Kartei and its sync server. `docs/protocol.md` describes the routes.
//!
//! A *remote* is one shared database as the server sees it: an append-only log of entries. The
//! server puts the entries in order and never looks inside them. The clients do all the merging.
//!
//! - To pull, a client sends a [`Cursor`] and gets the [`Page`] of entries that follow it.
//! - To push, a client sends a [`Push`] and gets a [`Pushed`].
//! - A request that fails gets a [`Refusal`].

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use uuid::Uuid;

/// The protocol's version, which is the first path segment of every sync route.
pub const VERSION: &str = "v1";

const MAX_REMOTE_NAME_LENGTH: usize = 64;

/// Whether `name` follows [`REMOTE_NAME_RULE`]. Such a name is safe as a path segment of a URL.
pub fn is_remote_name(name: &str) -> bool {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_' | '.');
    (1..=MAX_REMOTE_NAME_LENGTH).contains(&name.len())
        && !name.starts_with('.')
        && name.chars().all(is_allowed)
}

/// The message for a user whose name for a remote fails [`is_remote_name`].
pub const REMOTE_NAME_RULE: &str =
    "A remote's name has 1 to 64 letters, digits, “-”, “_” and “.”, and does not start with a dot.";

/// A position in a remote's log.
///
/// The text is opaque to clients. The empty cursor is the position before the first entry.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Cursor(pub String);

/// A request to append an entry to a remote's log.
#[derive(Debug, Serialize, Deserialize)]
pub struct Push {
    /// The id of the new entry. If the log already has this id, the server appends nothing and
    /// answers as it did the first time, so a client can safely repeat a push.
    pub id: Uuid,
    /// How far the sender has read the log. The server refuses the push with [`Code::Behind`] if
    /// `touches` overlaps an entry after this position.
    pub after: Cursor,
    /// What the new entry changes.
    pub touches: Footprint,
    /// The entry's content, which the server stores unread.
    pub body: Box<RawValue>,
}

/// What an entry changes, so that the server can tell whether two entries overlap without reading
/// their bodies. Two entries that do not overlap have the same effect in either order.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Footprint {
    /// The entry overlaps every other entry.
    Everything,
    /// The entry changes only the records whose ids have these hashes.
    Records(Vec<u32>),
}

/// The answer to a [`Push`] that the server has accepted.
#[derive(Debug, Serialize, Deserialize)]
pub struct Pushed {
    /// The position of the pushed entry.
    pub cursor: Cursor,
    /// Whether the entry comes directly after [`Push::after`]. If so, the sender has missed no
    /// entry and need not pull.
    pub is_next: bool,
}

/// The answer to a pull: the entries after a cursor, as many as fit in one response.
#[derive(Debug, Serialize, Deserialize)]
pub struct Page {
    pub entries: Vec<Entry>,
    /// How many entries of the log follow this page.
    pub remaining: u64,
    /// Whether the request's token is allowed to push.
    pub may_write: bool,
    /// The size of the largest push that the server accepts.
    pub max_bytes: usize,
}

/// One entry of a remote's log.
#[derive(Debug, Serialize, Deserialize)]
pub struct Entry {
    /// The [`Push::id`] that the entry was pushed with.
    pub id: Uuid,
    /// The entry's position. A pull with this cursor starts at the next entry.
    pub cursor: Cursor,
    /// The [`Push::body`], unchanged.
    pub body: Box<RawValue>,
}

/// The body of every error response.
#[derive(Debug, Serialize, Deserialize)]
pub struct Refusal {
    /// The reason, for programs to act on.
    pub code: Code,
    /// The reason, for people to read.
    pub message: String,
}

/// Why the server refused a request.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Code {
    /// The token is missing, wrong, revoked, or for another remote.
    Unauthorised,
    /// The token may pull but not push.
    ReadOnly,
    /// The sender has to pull and merge before it can push.
    Behind,
    /// The cursor is not a position in this log, for example because the server was restored from a
    /// backup.
    Diverged,
    /// The push is larger than [`Page::max_bytes`].
    TooLarge,
    /// The token has exceeded its rate limit.
    TooMany,
    /// The server cannot parse the request.
    Malformed,
    /// The server has no such route, probably because it speaks another [`VERSION`].
    UnknownRoute,
    /// The server cannot use its database.
    Unavailable,
    /// A code from a newer server, which this version does not know.
    #[serde(other)]
    Other,
}
