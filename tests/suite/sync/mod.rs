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
