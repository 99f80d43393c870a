//! The link between view-models and one view, for authors of transports such as the Tauri plugin.
//!
//! A [`Connection`] gives a snapshot and then numbered [`Patch`]es. The view sends [`Call`]s in
//! [`Batch`]es, one batch at a time. The outcome of a call travels in the same patch as its changes.

mod bindable;
mod connection;
mod list;
mod mirror;
mod session;
mod window;
mod wire;

pub(crate) use bindable::{Bindable, Respond};
pub use connection::Connection;
pub(crate) use session::Session;
pub use wire::{Action, Batch, Call, Change, CommandState, Json, ListEdit, Patch, Reply, Snapshot};
