use std::collections::VecDeque;
use std::sync::Arc;

use serde::Serialize;
use serde::de::DeserializeOwned;
use specta::Type;
use tokio::sync::{Mutex, OwnedMutexGuard};
use tokio_util::sync::CancellationToken;
use tracing::Instrument;

use super::history::{History, Move};
use super::pages::{self, Level, Pages};
use super::route::levels;
use super::{Outlet, Route, Url};
use crate::{
    Cancelled, Cx, DialogSet, Dialogs, Execution, Outcome, Result, ViewModel, Vm, view_model,
};

/// A window's history and pages. Its commands give whether they arrived, which a guard can prevent.
///
/// The window's root holds the [`Vm`]. Pages get its [`Cx`], since the navigator holds them.
#[derive(ViewModel)]
pub struct Navigator<R: Route + Serialize + DeserializeOwned + Type> {
    history: History<R>,
    pages: Pages,
    fallback: R,
    dismiss_dialog: Box<dyn Fn() -> bool + Send>,
    /// Navigations take turns, in the order that they were asked for.
    queue: Arc<Mutex<()>>,
    /// Stops the building of pages, so that one which stalls cannot keep the window open.
    closing: CancellationToken,
}

/// A route for a view to link to.
#[derive(Debug, Clone, PartialEq, Serialize, Type)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Link<R> {
    /// To pass to the navigator's `go`.
    pub route: R,
    /// Whether the window is at this route's page, or within it.
    pub is_active: bool,
}

#[view_model]
impl<R: Route + Serialize + DeserializeOwned + Type> Navigator<R> {
    /// Creates the navigator of the window whose root is `root`. It shows nothing until the first `go`.
    ///
    /// URLs without a route lead to `fallback`. The system's back closes `dialogs` first. Closing
    /// the window asks the guards of the pages.
    pub fn attach<O: Outlet<Route = R>, D: DialogSet>(
        root: &Cx<O>,
        dialogs: &Vm<Dialogs<D>>,
        fallback: R,
    ) -> Vm<Self> {
        let dialogs = dialogs.cx();
        let navigator = root.create(|_| Self {
            history: History {
                back: VecDeque::new(),
                current: None,
                forward: Vec::new(),
                limit: 50,
            },
            pages: Pages::new(Arc::new(root.for_lifetime()), 8),
            fallback,
            dismiss_dialog: Box::new(move || dialogs.update(Dialogs::dismiss_top).unwrap_or(false)),
            queue: Arc::default(),
            closing: CancellationToken::new(),
        });
        let cx = navigator.cx();
        // Without the root there is no window to close.
        root.with_node(|root| {
            root.close_guards.lock().leaving = Some(Arc::new(move |_| {
                let left = cx.execute(Self::LEAVE_ALL, ());
                Box::pin(async { Ok(left.await == Outcome::Done(true)) })
            }));
        })
        .ok();
        navigator
    }

    /// Sets how many steps back are remembered (at first 50), and how many pages are cached (8).
    pub fn set_limits(&mut self, history: usize, cached_pages: usize) {
        (self.history.limit, self.pages.cache_limit) = (history, cached_pages);
    }

    /// Where the window is.
    #[computed]
    pub fn route(&self) -> Option<&R> {
        self.history.current.as_ref()
    }

    /// Where the window is, as a URL.
    #[computed]
    pub fn url(&self) -> Option<String> {
        self.route().map(Route::to_url)
    }

    /// Goes to a route, unless the window is there already.
    #[command(parallel)]
    pub async fn go(cx: Cx<Self>, route: R) -> Result<bool> {
        Self::navigate(&cx, Move::Push(route)).await
    }

    /// Goes to a route, in place of the current entry of the history.
    #[command(parallel)]
    pub async fn replace(cx: Cx<Self>, route: R) -> Result<bool> {
        Self::navigate(&cx, Move::Replace(route)).await
    }

    /// Goes to a URL. If it has no route, goes to the fallback and then fails with the reason.
    #[command(parallel)]
    pub async fn open(cx: Cx<Self>, url: String) -> Result<bool> {
        let parsed = R::from_url(&url);
        let route = cx.read(|navigator| parsed.as_ref().unwrap_or(&navigator.fallback).clone())?;
        let has_arrived = Self::navigate(&cx, Move::Push(route)).await?;
        Ok(parsed.map(|_| has_arrived)?)
    }

    /// Goes one step back.
    #[command(parallel, can_execute = can_go_back, label = "Back", shortcut = "Alt+ArrowLeft")]
    pub async fn back(cx: Cx<Self>) -> Result<bool> {
        Self::navigate(&cx, Move::Back).await
    }

    /// Goes one step forward.
    #[command(parallel, can_execute = can_go_forward, label = "Forward", shortcut = "Alt+ArrowRight")]
    pub async fn forward(cx: Cx<Self>) -> Result<bool> {
        Self::navigate(&cx, Move::Forward).await
    }

    /// Builds the innermost page afresh.
    #[command(parallel)]
    pub async fn refresh(cx: Cx<Self>) -> Result<bool> {
        Self::navigate(&cx, Move::Refresh).await
    }

    /// The back button of a mouse or phone: dismisses the top dialog if there is one, or else goes back.
    #[command(parallel)]
    pub async fn system_back(cx: Cx<Self>) -> Result<bool> {
        if cx.read(|navigator| (navigator.dismiss_dialog)())? {
            Ok(false)
        } else {
            Self::navigate(&cx, Move::Back).await
        }
    }

    /// Forgets every entry but the current one.
    #[command]
    pub fn clear_history(&mut self) {
        self.history.back.clear();
        self.history.forward.clear();
    }

    #[command(internal, parallel)]
    async fn leave_all(cx: Cx<Self>) -> Result<bool> {
        cx.update(|navigator| std::mem::take(&mut navigator.closing).cancel())?;
        let turn = cx.read(|navigator| navigator.queue.clone())?.lock_owned().await;
        Self::transition(&cx, turn, Vec::new(), |history| history.current = None).await
    }

    fn can_go_back(&self) -> bool {
        !self.history.back.is_empty()
    }

    fn can_go_forward(&self) -> bool {
        !self.history.forward.is_empty()
    }

    async fn navigate(cx: &Cx<Self>, step: Move<R>) -> Result<bool> {
        let (queue, closing) =
            cx.read(|navigator| (navigator.queue.clone(), navigator.closing.clone()))?;
        let turn = queue.lock_owned().await;
        let (Some(target), pages) =
            cx.read(|navigator| (navigator.history.target(&step), navigator.pages.clone()))?
        else {
            return Ok(false);
        };
        let span = tracing::debug_span!("navigation", to = target.to_url());
        let navigation = async move {
            let plan =
                closing.run_until_cancelled(pages.plan(target, matches!(step, Move::Refresh)));
            let (reached, next) = plan.await.ok_or(Cancelled)??;
            drop(pages);
            Self::transition(cx, turn, next, |history| history.record(&step, reached)).await
        };
        navigation.instrument(span).await
    }

    async fn transition(
        cx: &Cx<Self>,
        turn: OwnedMutexGuard<()>,
        next: Vec<Level>,
        record: impl FnOnce(&mut History<R>),
    ) -> Result<bool> {
        let leaving = cx.read(|navigator| navigator.pages.leaving(&next))?;
        for level in &leaving {
            if !level.mounted.page.can_leave().await? {
                return Ok(false);
            }
        }
        // One turn, so that views see the new route and its pages together.
        cx.with_node(|node| {
            leaving.iter().for_each(|level| level.mounted.page.deactivate());
            let (before, route) = node.update(|navigator| {
                record(&mut navigator.history);
                (navigator.pages.replace(next.clone()), navigator.history.current.clone())
            });
            route.map_or(Ok(()), |route| pages::enter(&route, &next, &before))
        })??;
        // A task of its own, so that cancelling the navigation now cannot cut a hook short.
        let hooks = async move {
            for level in leaving {
                level.mounted.page.left().await;
            }
            drop(turn);
        };
        cx.host().runtime().spawn(hooks.in_current_span()).await?;
        Ok(true)
    }
}

/// What pages do with the navigator that they were given.
impl<R: Route + Serialize + DeserializeOwned + Type> Cx<Navigator<R>> {
    /// Runs [`Navigator::GO`].
    pub fn go(&self, route: R) -> Execution<bool> {
        self.execute(Navigator::GO, route)
    }

    /// A link to `route`. Made in a computed property, it keeps up with the navigator.
    pub fn link(&self, route: R) -> Link<R> {
        let path = |route: &R| {
            levels(route)
                .map(|level| (level.variant(), Url::of_levels([level]).segments))
                .collect::<Vec<_>>()
        };
        let mut own = path(&route);
        // A nested route without a path is its parent's front page, and stands for all of the parent.
        while own.len() > 1 && own.pop_if(|level| level.1.is_empty()).is_some() {}
        let is_active = self.read(|navigator| {
            navigator.route().is_some_and(|current| path(current).starts_with(&own))
        });
        Link { route, is_active: is_active.unwrap_or(false) }
    }
}
