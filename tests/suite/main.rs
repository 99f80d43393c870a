#[cfg(target_os = "linux")]
mod app;
mod cli;
mod replay;
#[cfg(target_os = "linux")]
mod toolkit;
