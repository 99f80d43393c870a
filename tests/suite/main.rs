#[cfg(target_os = "linux")]
mod app;
mod cli;
