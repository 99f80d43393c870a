//! How the app's pages are named.
//!
//! - `pages`: the routes that a window's navigator uses.
//! - `page_url`: the `kartei://` URL that names a page outside the running app.

mod page_url;
mod pages;

pub(crate) use page_url::PageUrl;
pub(crate) use pages::{AppRoute, DatabaseRoute, TableOrView};
