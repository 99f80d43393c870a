//! The page of one table or saved view. It puts the arrangement, the grid, the record pane and the
//! commands together, and runs the query that connects them.
//!
//! - `page`: the view-model.
//! - `services`: what the page hands on to those of its parts that reach outside the database.

mod page;
mod services;

pub(crate) use page::TablePage;
pub(crate) use services::TableServices;
