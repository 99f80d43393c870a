//! The state that all windows share, and the messages between windows.
//!
//! Each window has a host of its own, so windows talk through channels. Only the shell uses this
//! module. It gives every other view-model just the parts that it needs.
//!
//! - `state`: the [`AppState`], which opens windows and ends the app. [`AppState::start`] is in
//!   `shell/start.rs`.
//! - `window_registry`: the list of open windows, with what each is showing.
//! - `window_message`: the messages that a window receives.
//! - `window_handle`: the small part of the app's state that a window's pages may use.
//! - `activation`: what the system can ask the app to open.
//! - `open_request`: a request to a window to open something, from the system or the user.

mod activation;
mod open_request;
mod state;
mod window_handle;
mod window_message;
mod window_registry;

pub use activation::Activation;
pub(crate) use open_request::{OpenRequest, StartPage};
pub use state::AppState;
pub(crate) use state::{NewWindow, WindowKind};
pub(crate) use window_handle::WindowHandle;
pub use window_message::WindowEvent;
pub(crate) use window_message::WindowMessage;
pub(crate) use window_registry::WindowStatus;
