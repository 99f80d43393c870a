//! Live tables: tables that follow a *source*, which is a web service or a stream.
//!
//! ```text
//! source → transport → pages or messages → Fetched → apply → one write
//! ```
//!
//! A web service sends its whole list, perhaps in *pages*, and is refreshed on a schedule or by
//! hand. A stream sends *messages*, each with a few records. Records are matched by one column, the
//! *key*. A record's id is derived from its key, so all devices that follow a source use the same
//! ids.
//!
//! Getting records:
//! - `source`: the address and the credentials of a source.
//! - `transport`: fetches documents over HTTP, WebSocket or Server-Sent Events.
//! - `receive`: collects what a transport delivers.
//! - `documents`, `json`: find the records within those documents, for the import code to read.
//! - `fetched`: the received records, before they are written.
//!
//! Writing them:
//! - `apply`: plans the write, with `keys`, `fields` and `record_changes` as its steps.
//! - `state`: what the database file stores about the last refresh.
//!
//! Running it all:
//! - `refresh`: adds a live table, refreshes it once, or listens to its stream.
//! - `followers`, `follower`: refresh and listen in the background while a database is open.
//! - `status`: the status of each source, as shown to the user.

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
