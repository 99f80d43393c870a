//! An open database in one window: the page that is shown, and the sidebar, tabs and other parts
//! around it.
//!
//! - `model`: the [`Workspace`] and its commands.
//! - `services`: the services that the workspace uses or passes to its parts.
//! - `pages`: builds the page for a route, and redirects from deleted tables and views.
//! - `changes`: passes core's notices of writes on to the window's view-models.
//! - `drafts`: stores the window's unsaved input in the database.
//! - `draft_offer`: offers the drafts that an earlier run of the app has left behind.
//! - `sidebar`, `tabs`: the lists of all tables and views, and of the visited ones.
//! - `undo`: undoes or redoes a write, and shows what changed.

mod changes;
mod draft_offer;
mod drafts;
mod model;
mod pages;
mod services;
mod sidebar;
mod tabs;
mod undo;

pub(crate) use model::Workspace;
pub(crate) use services::WorkspaceServices;
pub(crate) use sidebar::{Sidebar, create_and_show_table};
pub(crate) use tabs::TabStrip;
