//! The one list of what a window can do. The menu bar, the command bar, a selection's menu and bar,
//! the palette and the global keys are all made from that list.
//!
//! An action is a command of some view-model, with an id and a place in a menu. Its label, icon and
//! shortcut are the command's own. To add an action, add a line to `menus.rs`:
//!
//! ```ignore
//! Action::new("duplicate", RecordCommands::DUPLICATE, &targets.records).on_bar(),
//! ```
//!
//! - `menus`: the list itself, menu by menu.
//! - `action`: one entry of the list.
//! - `targets`: finds the view-models whose commands the actions run.
//! - `model`: the [`Actions`] view-model, which shows the list and runs its entries.

mod action;
mod menus;
mod model;
mod targets;

pub(crate) use model::Actions;
