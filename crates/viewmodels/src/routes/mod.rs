//! How the app's pages are named.
//!
//! - `pages`: the routes by which a window's navigator goes from page to page.
//! - `page_url`: the `kartei://` URL that names a page outside the running app.

mod page_url;
mod pages;

pub(crate) use page_url::PageUrl;
pub(crate) use pages::{AppRoute, DatabaseRoute, TableOrView};
