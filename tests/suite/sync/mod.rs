//! Sync, against the real server. Most tests have two `Device`s edit offline and then converge.
//!
//! - `device` is the harness.
//! - `merging` and `conversions`: what two devices' changes add up to.
//! - `network` and `recovery`: faults of the network, the server and the file.
//! - `versions`: older and newer clients.
//! - `simulation`: random edits under all those faults at once.
//! - `commands`, `window` and `server`: the three programs.

mod commands;
mod conversions;
pub(crate) mod device;
mod merging;
mod network;
mod recovery;
mod server;
#[cfg(target_os = "linux")]
mod simulation;
mod versions;
#[cfg(target_os = "linux")]
mod window;
