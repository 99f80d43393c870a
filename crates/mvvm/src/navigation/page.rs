//! The traits that an app implements for navigation: an [`Outlet`] shows pages, and a [`Page`] is
//! shown.

use std::sync::Arc;

use super::Route;
use super::any_page::{AnyOutlet, AnyPage};
use crate::{Cx, Result, ViewModel, Vm};

/// A view-model that shows one of several pages, depending on the route. An outlet is either a
/// window's root, or a page that has pages of its own.
pub trait Outlet: ViewModel {
    /// The routes that the outlet has pages for.
    type Route: Route;
    /// The type of the page that is shown: a [`Vm`], or an enum of them with `#[serde(untagged)]`.
    type Page: Clone + Send + Sync + 'static;

    /// Returns a route to go to in place of `route`. This is called at every navigation, even if
    /// the route's page is cached.
    fn redirect(&self, _route: &Self::Route) -> Option<Self::Route> {
        None
    }

    /// Creates the page for a route. If a guard then stops the navigation, the page is dropped
    /// without ever being shown.
    fn build(cx: Cx<Self>, route: Self::Route) -> impl Future<Output = Result<Built<Self>>> + Send;

    /// Stores the page in an observable field.
    fn show(&mut self, page: Self::Page);
}

/// A view-model that is shown for a route. Routes that differ only in query or anchor share one
/// page.
pub trait Page: ViewModel {
    /// The route type of the outlet that shows this page.
    type Route: Route;

    /// Whether the page is cached after it is left, so that it can be shown again with its state.
    const IS_CACHED: bool = true;

    /// Runs each time the page is shown, and when its query or anchor changes. Parents are entered
    /// before their children.
    fn entered(&mut self, _route: &Self::Route, _cx: &Cx<Self>) {}

    /// The page's guard. Returning `false` or an error stops the navigation, or the closing of the
    /// window. The guards of children run before the guards of their parents.
    ///
    /// The guard must not await another navigation, because that would wait for the current one.
    fn can_leave(_cx: Cx<Self>) -> impl Future<Output = Result<bool>> + Send {
        async { Ok(true) }
    }

    /// Runs after the page has been left and its commands have been cancelled. Children come before
    /// their parents.
    ///
    /// This hook must not await a navigation, because the next navigation waits for the hook.
    fn left(_cx: Cx<Self>) -> impl Future<Output = Result<()>> + Send {
        async { Ok(()) }
    }
}

/// A page that outlet `O` has built.
pub struct Built<O: Outlet> {
    /// The page in the form that [`Outlet::show`] takes.
    pub(super) shown_as: O::Page,
    pub(super) page: Arc<dyn AnyPage>,
    /// The same page as an outlet, if it has pages of its own.
    pub(super) outlet: Option<Arc<dyn AnyOutlet>>,
}

impl<O: Outlet> Built<O> {
    /// A page without pages of its own.
    ///
    /// `wrap` is the page's variant of the [`Outlet::Page`] enum, or `identity` if that type is a
    /// `Vm`.
    pub fn page<P: Page<Route = O::Route>>(
        page: Vm<P>,
        wrap: impl FnOnce(Vm<P>) -> O::Page,
    ) -> Self {
        Self { shown_as: wrap(page.clone()), page: Arc::new(page), outlet: None }
    }

    /// A page that has pages of its own: it is the outlet for the nested route.
    pub fn outlet<P: Page<Route = O::Route> + Outlet>(
        page: Vm<P>,
        wrap: impl FnOnce(Vm<P>) -> O::Page,
    ) -> Self {
        Self { outlet: Some(Arc::new(page.cx())), ..Self::page(page, wrap) }
    }
}
