//! Keeps one view in sync with its view-models. This module is public for the authors of
//! transports, such as the Tauri plugin.
//!
//! A [`Connection`] gives the view a [`Snapshot`] and then numbered [`Patch`]es. The view sends
//! [`Call`]s in [`Batch`]es, one batch at a time. The outcome of a call travels in the same patch
//! as the changes that the call made.
//!
//! ```text
//! view                                   Rust
//!      <- snapshot (patch 0)             Connection::open
//!      -> batch: set name to "Ada"       Connection::receive
//!      <- patch 1: name, and the reply
//!      <- patch 2: progress              pushed, because a task changed a view-model
//!      -> batch: patch 2 is applied      lets the next patch be pushed
//! ```
//!
//! - `wire.rs` has the messages.
//! - `connection.rs` receives batches, and decides when a patch is pushed.
//! - `session.rs` applies calls and assembles patches. It has a mirror for each view-model that the
//!   view can reach.
//! - `mirror.rs` stores one view-model's state as last sent to the view, and finds the changes. It
//!   delegates lists to `observable_list_mirror.rs` and `virtual_list_mirror.rs`.
//! - `diff.rs` gathers what the mirrors find.

mod connection;
mod diff;
mod mirror;
mod observable_list_mirror;
mod session;
mod virtual_list_mirror;
mod wire;

pub use connection::Connection;
#[cfg(feature = "testing")]
pub(crate) use session::Session;
pub use wire::{Action, Batch, Call, Change, CommandState, Json, ListEdit, Patch, Reply, Snapshot};
