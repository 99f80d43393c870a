//! Typed routes, and the navigator that turns them into pages.
//!
//! A route can have another route nested in it. Each of these *levels* has its own page, which is
//! shown inside the page of the parent level. A view-model that shows pages is an [`Outlet`].
//!
//! ```text
//! /shops/3/orders    App::Shop { id: 3, page: Shop::Orders }
//!
//! window's root      an outlet for `App` routes
//! └ shop page        the page for `App::Shop`, and an outlet for `Shop` routes
//!   └ orders page    the page for `Shop::Orders`
//! ```
//!
//! - `route.rs` has the [`Route`] trait. `url.rs` writes and parses URLs, and `url_reader.rs`
//!   matches a URL against a route's patterns.
//! - `page.rs` has the traits that an app implements, [`Outlet`] and [`Page`]. `any_page.rs` erases
//!   their types, which differ from level to level.
//! - `navigator.rs` carries out navigations. It keeps the visited routes in `history.rs`, and the
//!   shown and cached pages in `page_store.rs`.
//! - `link.rs` has [`Link`], a route with a flag for whether it is active.
//! - `tabs.rs` keeps pages side by side, without a navigator.

mod any_page;
mod history;
mod link;
mod navigator;
mod page;
mod page_store;
mod route;
mod tabs;
mod url;
mod url_reader;

pub use link::Link;
pub use navigator::Navigator;
pub use page::{Built, Outlet, Page};
pub use route::{AnyRoute, Route, RouteError};
pub use tabs::Tabs;
pub use url::Url;
pub use url_reader::UrlReader;
