//! One window. The [`Shell`] is its root view-model, and the only one that holds the app's state.
//! It gives each view-model below it the parts that it needs.
//!
//! The shell itself:
//!
//! - `model`: its properties and commands.
//! - `start`: [`AppState::start`](crate::app_state::AppState::start), which starts the app.
//! - `new_window`: builds the shell of each new window.
//! - `pages`: the welcome page or a workspace, depending on the route.
//! - `inbox`: handles what the native window and the other windows send.
//! - `dialogs`: the list of all the app's dialogs, which is the TypeScript type of `AnyDialog`.
//!
//! How it carries out an `OpenRequest`:
//!
//! - `requests`: runs requests one at a time, and dispatches each to one of the next three modules.
//! - `opening`: opens databases and URLs, and picks the window for each.
//! - `importing`: previews and imports files.
//! - `creating`: adds templates and live tables, and makes databases from backups and remotes.
//! - `new_files`: where new databases go.
//!
//! The view-models that it owns:
//!
//! - `actions`: the one list of a window's commands, from which all menus are built.
//! - `palette`: finds a command, table or view by name.
//! - `text_box`: forwards the menu bar's Undo, Copy and Paste to the text box that has the focus.
//! - `backups`: the dialog that lists backups.
//! - `updates`: offers and installs a newer version.

mod actions;
mod backups;
mod creating;
mod dialogs;
mod importing;
mod inbox;
mod model;
mod new_files;
mod new_window;
mod opening;
mod pages;
mod palette;
mod requests;
mod start;
mod text_box;
mod updates;

pub use model::Shell;
