use std::any::Any;
use std::sync::Arc;

use futures_util::future::BoxFuture;

use super::{AnyRoute, Route};
use crate::error::{catch, catch_async};
use crate::{Cx, Error, Result, ViewModel, Vm};

/// A view-model that shows one of several pages, by route: a window's root, or a page with pages in it.
pub trait Outlet: ViewModel {
    /// The routes that it has pages for.
    type Route: Route;
    /// What it shows: a [`Vm`], or an enum of them with `#[serde(untagged)]`.
    type Page: Clone + Send + Sync + 'static;

    /// Where to go in place of `route`. It is asked at every navigation, cached page or not.
    fn redirect(&self, _route: &Self::Route) -> Option<Self::Route> {
        None
    }

    /// Creates the page for a route. It may yet be dropped unseen, if a guard vetoes.
    fn build(cx: Cx<Self>, route: Self::Route) -> impl Future<Output = Result<Built<Self>>> + Send;

    /// Stores the page in an observable field.
    fn show(&mut self, page: Self::Page);
}

/// A view-model that a route leads to. Routes that differ only in query or anchor share one.
pub trait Page: ViewModel {
    /// The routes of the outlet that shows it.
    type Route: Route;

    /// Whether it is kept for a while after being left, to be shown again as it was.
    const IS_CACHED: bool = true;

    /// Runs each time it is shown, parents first, and when its query or anchor changes.
    fn entered(&mut self, _route: &Self::Route, _cx: &Cx<Self>) {}

    /// The guard, asked children first. `false` or an error stops the navigation, or the closing
    /// of the window. It must not await another navigation, which would wait for this one.
    fn can_leave(_cx: Cx<Self>) -> impl Future<Output = Result<bool>> + Send {
        async { Ok(true) }
    }

    /// Runs after it has been left and its commands have been cancelled, children first. The
    /// next navigation waits for this, so it too must not await one.
    fn left(_cx: Cx<Self>) -> impl Future<Output = Result<()>> + Send {
        async { Ok(()) }
    }
}

/// A page that outlet `O` has built.
pub struct Built<O: Outlet> {
    shown_as: O::Page,
    page: Arc<dyn AnyPage>,
    outlet: Option<Arc<dyn AnyOutlet>>,
}

impl<O: Outlet> Built<O> {
    /// A page without pages of its own. `wrap` is its variant of the outlet's enum, or `identity`.
    pub fn page<P: Page<Route = O::Route>>(
        page: Vm<P>,
        wrap: impl FnOnce(Vm<P>) -> O::Page,
    ) -> Self {
        Self { shown_as: wrap(page.clone()), page: Arc::new(page), outlet: None }
    }

    /// A page that is the outlet for the route nested in its own.
    pub fn outlet<P: Page<Route = O::Route> + Outlet>(
        page: Vm<P>,
        wrap: impl FnOnce(Vm<P>) -> O::Page,
    ) -> Self {
        Self { outlet: Some(Arc::new(page.cx())), ..Self::page(page, wrap) }
    }
}

/// A built page, with its types erased.
#[derive(Clone)]
pub(super) struct Mounted {
    pub(super) page: Arc<dyn AnyPage>,
    pub(super) outlet: Option<Arc<dyn AnyOutlet>>,
    pub(super) show: Arc<dyn Fn() -> Result<()> + Send + Sync>,
}

pub(super) trait AnyOutlet: Send + Sync {
    fn redirect(&self, route: &dyn AnyRoute) -> Result<Option<Box<dyn AnyRoute>>>;
    fn build<'a>(&'a self, route: &'a dyn AnyRoute) -> BoxFuture<'a, Result<Mounted>>;
}

impl<O: Outlet> AnyOutlet for Cx<O> {
    fn redirect(&self, route: &dyn AnyRoute) -> Result<Option<Box<dyn AnyRoute>>> {
        let route = own_route::<O, O::Route>(route)?;
        Ok(self.read(|outlet| outlet.redirect(route))?.map(|route| Box::new(route) as _))
    }

    fn build<'a>(&'a self, route: &'a dyn AnyRoute) -> BoxFuture<'a, Result<Mounted>> {
        Box::pin(async move {
            let Built { shown_as, page, outlet } =
                O::build(self.clone(), own_route::<O, O::Route>(route)?.clone()).await?;
            let cx = self.clone();
            Ok(Mounted {
                page,
                outlet,
                show: Arc::new(move || Ok(cx.update(|outlet| outlet.show(shown_as.clone()))?)),
            })
        })
    }
}

pub(super) trait AnyPage: Send + Sync {
    fn id(&self) -> u32;
    fn is_cached(&self) -> bool;
    fn can_leave(&self) -> BoxFuture<'_, Result<bool>>;
    /// These two come after the point of no return, so they report their failures and go on.
    fn enter(&self, route: &dyn AnyRoute);
    fn left(&self) -> BoxFuture<'_, ()>;
    fn deactivate(&self);
}

impl<P: Page> AnyPage for Vm<P> {
    fn id(&self) -> u32 {
        self.0.id
    }

    fn is_cached(&self) -> bool {
        P::IS_CACHED
    }

    fn can_leave(&self) -> BoxFuture<'_, Result<bool>> {
        Box::pin(P::can_leave(self.cx()))
    }

    fn enter(&self, route: &dyn AnyRoute) {
        self.activate();
        let cx = self.cx();
        if let Err(error) = catch(|| {
            own_route::<P, P::Route>(route)
                .map(|route| self.update(|page| page.entered(route, &cx)))
        }) {
            cx.report(error);
        }
    }

    fn left(&self) -> BoxFuture<'_, ()> {
        Box::pin(async {
            if let Err(error) = catch_async(async { P::left(self.cx()).await }).await {
                self.cx().report(error);
            }
        })
    }

    fn deactivate(&self) {
        Vm::deactivate(self);
    }
}

fn own_route<T: ViewModel, R: Route>(route: &dyn AnyRoute) -> Result<&R> {
    let mismatch = || {
        Error::message(format!(
            "{} was given a route of another type than its own",
            T::class().name
        ))
    };
    (route as &dyn Any).downcast_ref().ok_or_else(mismatch)
}
