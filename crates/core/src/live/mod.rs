//! Live tables: tables that follow a *source*, which is a web service or a stream.
//!
//! ```text
//! source → transport → pages or messages → Fetched → apply → one write
//! ```
//!
//! A web service sends its whole list, perhaps in *pages*, and is refreshed on a schedule or by hand. A
//! stream sends *messages*, each about a few records. Records are matched by one column, the *key*. A
//! record's id is derived from its key, so devices that follow the same source agree on it.
//!
//! Getting records:
//! - `source`: the address and the credentials of a source.
//! - `transport`: brings documents over HTTP, WebSocket or Server-Sent Events.
//! - `receive`: collects what a transport delivers.
//! - `documents`, `json`: find the records within those documents, for the import code to read.
//! - `fetched`: the records that have come.
//!
//! Writing them:
//! - `apply`: plans the write, with `keys`, `fields` and `record_changes` as its steps.
//! - `state`: what a file remembers of its last refresh.
//!
//! Running it all:
//! - `refresh`: adds a live table, refreshes it once, or listens to its stream.
//! - `followers`, `follower`: do that in the background for as long as a database is open.
//! - `status`: how each source is doing, for the user to see.

mod apply;
mod documents;
mod fetched;
mod fields;
mod follower;
mod followers;
mod json;
mod keys;
mod receive;
mod record_changes;
mod refresh;
mod source;
mod state;
mod status;
mod transport;

pub use self::apply::RefreshReport;
pub use self::fetched::Fetched;
pub use self::followers::Followers;
pub use self::refresh::{add_source, allow, refresh, source_of};
pub use self::status::{Activity, SourceStatus};
