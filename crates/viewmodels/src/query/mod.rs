//! The result of a view's query, from which the layouts, the forms and the inputs all read records.
//!
//! A page runs [`QueryResult::find`] in the background, and shares the result among its parts. The
//! result holds row numbers only; records are read when they are needed.

mod result;

pub(crate) use result::{QueryResult, ShownTotal};
