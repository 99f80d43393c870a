#![expect(clippy::unwrap_used, reason = "tests")]

#[cfg(target_os = "linux")]
mod access;
#[cfg(target_os = "linux")]
mod app;
mod cli;
#[cfg(unix)]
mod durability;
#[cfg(target_os = "linux")]
mod editing;
mod layers;
mod live;
#[cfg(target_os = "linux")]
mod native;
#[cfg(target_os = "linux")]
mod records;
mod replay;
mod sync;
#[cfg(target_os = "linux")]
mod toolkit;
#[cfg(target_os = "linux")]
mod updates;
