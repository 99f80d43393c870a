//! The handles through which a view-model reaches its window, and the database shown there.
//!
//! Most view-models hold only a [`DatabaseScope`]:
//!
//! ```ignore
//! if scope.window.dialogs.confirm(&cx, question).await {
//!     scope.write(Edit::DeleteTable { table }).await?;
//! }
//! ```
//!
//! - `window_scope`: a window's navigator, dialogs, toasts and messenger.
//! - `database_scope`: reads and writes one database, and navigates to its pages.
//! - `any_dialog`: lets a view-model show a dialog without knowing the app's other dialogs.
//! - `messages`: the messages that are sent to all view-models of a window.
//! - `activity`: detects whether the user has continued working during a slow command.
//! - `pending_edits`: the cells whose writes have not ended yet.
//!
//! Two further handles are given only to the view-models that need them:
//!
//! - `manager`: what a window can ask about the app's other windows.
//! - `external_navigation`: copies a page's URL, or opens the page in a window of its own.

mod activity;
mod any_dialog;
mod database_scope;
mod external_navigation;
mod manager;
mod messages;
mod pending_edits;
mod window_scope;

pub(crate) use any_dialog::{AnyDialog, ListedDialog};
pub(crate) use database_scope::DatabaseScope;
pub(crate) use external_navigation::ExternalNavigation;
pub(crate) use manager::WindowManager;
pub(crate) use messages::DataChanged;
pub(crate) use pending_edits::text_set_by;
pub(crate) use window_scope::WindowScope;
