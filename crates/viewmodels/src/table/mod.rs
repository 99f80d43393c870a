//! The page of one table or saved view. It puts the arrangement, the layout, the record pane and
//! the commands together, and runs the query that connects them:
//!
//! ```text
//! Arrangement → view → query → RecordSelection ⇄ layout
//!                                    ↓
//!                      RecordPane, RecordCommands
//! ```
//!
//! - `page`: the view-model.
//! - `layouts`: the list of layouts, and how to add one.
//! - `changes`: decides what a page has to do after a write.
//! - `services`: the services, such as the clipboard, that the page passes on to its parts.

mod changes;
mod layouts;
mod page;
mod services;

pub(crate) use layouts::{LAYOUTS, LayoutInfo};
pub(crate) use page::TablePage;
pub(crate) use services::TableServices;
