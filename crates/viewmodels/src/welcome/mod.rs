//! The page that a window shows while it has no database: the recent ones, and ways to start.
//!
//! The commands that open or make a database are the shell's, since they also work on other pages.

mod page;

pub(crate) use page::Welcome;
