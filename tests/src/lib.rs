//! The harness for end-to-end tests. `cargo xtask test` builds the binaries that it runs.
//!
//! A [`Sandbox`] is a user's home folder, in which [`Sandbox::cli`] runs `kartei-cli`. A `Desktop`
//! adds a private X server, on which `Desktop::launch` starts the real app under WebKitWebDriver.

#[cfg(target_os = "linux")]
mod desktop;
mod instance;
#[cfg(target_os = "linux")]
mod kartei;
mod loopback;
mod sandbox;
mod site;
mod wait;
#[cfg(target_os = "linux")]
mod window;

#[cfg(target_os = "linux")]
pub use desktop::Desktop;
pub use instance::Instance;
pub use loopback::{SyncServer, impatient_http, serve};
pub use sandbox::{Finished, Sandbox, binary};
pub use site::Site;
pub use wait::wait_until;
#[cfg(target_os = "linux")]
pub use window::Window;
