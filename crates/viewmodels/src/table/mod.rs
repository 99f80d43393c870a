//! The page of one table, and how the user arranges its records.

mod arrangement;
mod filter;
mod filter_row;
mod keeper;
mod page;
mod set_aside;

pub(crate) use arrangement::Arrangement;
pub(crate) use keeper::ViewKeeper;
pub(crate) use page::TablePage;
