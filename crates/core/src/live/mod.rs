//! Live tables: those that follow a web service or a stream.
//!
//! A [`Transport`](transport::Transport) brings documents, the import code reads them, and
//! [`apply`] writes what differs. A record's id is made from its key, so devices that follow the
//! same source agree on it.

mod apply;
mod fetched;
mod followers;
mod json;
mod refresh;
mod source;
mod state;
mod transport;
mod writing;

pub use self::apply::RefreshReport;
pub use self::fetched::Fetched;
pub use self::followers::{Activity, Followers, SourceStatus};
pub use self::refresh::{add_source, allow, refresh, source_of};
