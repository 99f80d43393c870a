mod commands;
mod lists;
mod site;
mod streams;
#[cfg(target_os = "linux")]
mod window;
