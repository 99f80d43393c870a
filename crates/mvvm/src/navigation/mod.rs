//! Typed routes, and the navigator that turns them into pages.

mod history;
mod navigator;
mod page;
mod pages;
mod route;
mod tabs;
mod url;

pub use navigator::{Link, Navigator};
pub use page::{Built, Outlet, Page};
pub use route::{AnyRoute, Route, RouteError};
pub use tabs::Tabs;
pub use url::{Url, UrlReader};
