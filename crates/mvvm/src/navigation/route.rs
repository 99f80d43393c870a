//! Routes: the places in an app, as typed values.

use std::any::Any;

use super::{Url, UrlReader};

/// A place in the app, which can be written as a URL and read back. Derive it on an enum.
///
/// ```
/// use kartei_mvvm::Route;
///
/// #[derive(Route, Debug, Clone, PartialEq)]
/// enum App {
///     #[route("/")]
///     Home,
///     #[route("/shops/{id}/{..page}")]
///     Shop { id: u32, page: Shop },
/// }
///
/// #[derive(Route, Debug, Clone, PartialEq)]
/// enum Shop {
///     #[route("/orders?{search}#{order}")]
///     Orders { search: Option<String>, order: Option<u32> },
/// }
///
/// let page = Shop::Orders { search: Some("a&b".into()), order: Some(7) };
/// let route = App::Shop { id: 3, page };
/// assert_eq!(route.to_url(), "/shops/3/orders?search=a%26b#7");
/// assert_eq!(App::from_url(&route.to_url()), Ok(route));
/// ```
pub trait Route: AnyRoute + Clone + PartialEq {
    #[doc(hidden)]
    fn read(url: UrlReader) -> Result<Self, RouteError>;

    /// Writes the route as a URL that has only a path, a query and an anchor.
    fn to_url(&self) -> String {
        Url::of(self).to_string()
    }

    /// Reads what [`to_url`](Self::to_url) wrote. Query parameters that the route lacks are
    /// ignored.
    fn from_url(url: &str) -> Result<Self, RouteError> {
        Self::read(Url::parse(url)?.reader())
    }
}

/// One level of a route, with its type erased. A nested route is the next level.
pub trait AnyRoute: Any + Send + Sync {
    /// Adds this level's parts to `url`, but not the parts of the nested route.
    fn write_level(&self, url: &mut Url);
    /// The name of the variant.
    fn variant(&self) -> &'static str;
    /// The nested route.
    fn child(&self) -> Option<&dyn AnyRoute>;
}

/// The route itself and each route that is nested in it, outermost first.
pub(super) fn levels(route: &dyn AnyRoute) -> impl Iterator<Item = &dyn AnyRoute> {
    std::iter::successors(Some(route), |route| route.child())
}

/// Why there is no route for a URL, or no page for a route.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RouteError {
    /// No route has this path.
    #[error("There is no page at {0}.")]
    Unknown(String),
    /// A part of the URL is not of its field's type.
    #[error("“{value}” is not a valid {name}.")]
    Malformed {
        /// The name of the field.
        name: &'static str,
        /// The text that the URL has for the field.
        value: String,
    },
    /// Redirects that start at this URL never end.
    #[error("The page at {0} redirects in a loop.")]
    RedirectLoop(String),
}
