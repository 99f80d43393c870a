//! One window. The [`Shell`] is the view-model at its top, and the only one that holds the app's
//! state. It gives each view-model below it the parts that it needs.
//!
//! The shell itself:
//!
//! - `model`: its properties and commands.
//! - `start`: starts the app, and builds the shell of each new window.
//! - `pages`: the welcome page or a workspace, whichever a route leads to.
//! - `inbox`: handles what the native window and the other windows send.
//! - `loading`: opens databases, follows URLs and imports files.
//! - `new_files`: where new databases go.
//! - `dialogs`: the list of all the app's dialogs.
//!
//! The view-models that it owns:
//!
//! - `actions`: the one list of a window's commands, from which all menus are drawn.
//! - `palette`: finds a command, table or view by name.
//! - `text_box`: takes the menu bar's Undo, Copy and Paste to the text box that has the focus.
//! - `backups`: the dialog that lists backups.
//! - `updates`: offers and installs a newer version.

mod actions;
mod backups;
mod dialogs;
mod inbox;
mod loading;
mod model;
mod new_files;
mod pages;
mod palette;
mod start;
mod text_box;
mod updates;

pub use model::Shell;
