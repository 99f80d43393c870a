//! Pages and outlets with their types erased, so that the navigator can treat all levels alike.

use std::any::Any;
use std::sync::Arc;

use futures_util::future::BoxFuture;

use super::{AnyRoute, Built, Outlet, Page, Route};
use crate::error::{catch_panic, catch_panic_async};
use crate::{Cx, Error, Result, ViewModel, Vm};

/// A [`Built`] page, with its types erased.
#[derive(Clone)]
pub(super) struct AnyBuilt {
    pub(super) page: Arc<dyn AnyPage>,
    /// The same page as an outlet, if it has pages of its own.
    pub(super) outlet: Option<Arc<dyn AnyOutlet>>,
    /// Calls [`Outlet::show`] with this page, on the outlet that built the page.
    pub(super) show: Arc<dyn Fn() -> Result<()> + Send + Sync>,
}

/// An [`Outlet`] of any type. Its methods fail if they are given a route of another outlet's type.
pub(super) trait AnyOutlet: Send + Sync {
    fn redirect(&self, route: &dyn AnyRoute) -> Result<Option<Box<dyn AnyRoute>>>;

    fn build<'a>(&'a self, route: &'a dyn AnyRoute) -> BoxFuture<'a, Result<AnyBuilt>>;
}

impl<O: Outlet> AnyOutlet for Cx<O> {
    fn redirect(&self, route: &dyn AnyRoute) -> Result<Option<Box<dyn AnyRoute>>> {
        let route = downcast_route::<O, O::Route>(route)?;
        match self.read(|outlet| outlet.redirect(route))? {
            Some(redirected) => Ok(Some(Box::new(redirected))),
            None => Ok(None),
        }
    }

    fn build<'a>(&'a self, route: &'a dyn AnyRoute) -> BoxFuture<'a, Result<AnyBuilt>> {
        Box::pin(async move {
            let route = downcast_route::<O, O::Route>(route)?.clone();
            let Built { shown_as, page, outlet } = O::build(self.clone(), route).await?;

            let cx = self.clone();
            let show = move || {
                cx.update(|outlet| outlet.show(shown_as.clone()))?;
                Ok(())
            };
            Ok(AnyBuilt { page, outlet, show: Arc::new(show) })
        })
    }
}

/// A [`Page`] of any type.
///
/// `enter` and `left` run when the navigation can no longer be stopped. They therefore report their
/// failures instead of returning them.
pub(super) trait AnyPage: Send + Sync {
    fn id(&self) -> u32;

    fn is_cached(&self) -> bool;

    fn can_leave(&self) -> BoxFuture<'_, Result<bool>>;

    /// Activates the page, and runs its `entered` hook.
    fn enter(&self, route: &dyn AnyRoute);

    fn left(&self) -> BoxFuture<'_, ()>;

    fn deactivate(&self);
}

impl<P: Page> AnyPage for Vm<P> {
    fn id(&self) -> u32 {
        self.node.id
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
        let entered = catch_panic(|| {
            let route = downcast_route::<P, P::Route>(route)?;
            self.update(|page| page.entered(route, &cx));
            Ok(())
        });
        if let Err(error) = entered {
            cx.report_failure(error);
        }
    }

    fn left(&self) -> BoxFuture<'_, ()> {
        Box::pin(async {
            let left = catch_panic_async(async { P::left(self.cx()).await }).await;
            if let Err(error) = left {
                self.cx().report_failure(error);
            }
        })
    }

    fn deactivate(&self) {
        Vm::deactivate(self);
    }
}

/// Downcasts `route` to `R`. `T` is the view-model that expects it, for the error message.
fn downcast_route<T: ViewModel, R: Route>(route: &dyn AnyRoute) -> Result<&R> {
    let Some(route) = (route as &dyn Any).downcast_ref() else {
        let name = T::class().name;
        return Err(Error::message(format!(
            "{name} was given a route of another type than its own"
        )));
    };
    Ok(route)
}
