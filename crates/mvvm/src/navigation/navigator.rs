//! The navigator, which takes a window from one route to another.

use std::sync::Arc;

use serde::Serialize;
use serde::de::DeserializeOwned;
use specta::Type;
use tokio::sync::{Mutex, OwnedMutexGuard};
use tokio_util::sync::CancellationToken;
use tracing::Instrument;

use super::history::{History, HistoryStep};
use super::page_store::{Destination, InnermostPage, PageStore, PositionedPage, enter_pages};
use super::{Outlet, Route};
use crate::{
    Cancelled, Cx, DialogSet, Dialogs, Execution, Outcome, Result, ViewModel, Vm, view_model,
};

const DEFAULT_HISTORY_LIMIT: usize = 50;
const DEFAULT_CACHE_LIMIT: usize = 8;

/// A window's history and pages. Each command that navigates returns true if the target page is
/// shown, and false if, for example, the current page's guard has refused to leave.
///
/// The window's root holds the navigator's [`Vm`]. Pages get only its [`Cx`], because the navigator
/// holds the pages.
#[derive(ViewModel)]
pub struct Navigator<R: Route + Serialize + DeserializeOwned + Type> {
    history: History<R>,
    pages: PageStore,
    /// The route to go to when a URL matches no route.
    fallback: R,
    /// Tries to dismiss the window's top dialog, and returns whether there was a dialog.
    dismiss_top_dialog: Box<dyn Fn() -> bool + Send>,
    /// Each navigation holds this lock, so navigations run one after another, in the order in which
    /// they were asked for.
    queue: Arc<Mutex<()>>,
    /// Cancelled when the window is asked to close. That stops the building of pages, so that a
    /// page which never finishes building cannot keep the window open.
    close_requested: CancellationToken,
}

#[view_model]
impl<R: Route + Serialize + DeserializeOwned + Type> Navigator<R> {
    /// Creates the navigator of the window whose root is `root`. No page is shown until the first
    /// `go`.
    ///
    /// A URL that matches no route goes to `fallback`. The system's back button closes `dialogs`
    /// before it goes back. Closing the window runs the guards of the pages.
    pub fn attach<O: Outlet<Route = R>, D: DialogSet>(
        root: &Cx<O>,
        dialogs: &Vm<Dialogs<D>>,
        fallback: R,
    ) -> Vm<Self> {
        let dialogs = dialogs.cx();
        let dismiss_top_dialog = move || dialogs.update(Dialogs::dismiss_top).unwrap_or(false);
        let navigator = root.create(|_| Self {
            history: History::new(DEFAULT_HISTORY_LIMIT),
            pages: PageStore::new(Arc::new(root.detached_from_run()), DEFAULT_CACHE_LIMIT),
            fallback,
            dismiss_top_dialog: Box::new(dismiss_top_dialog),
            queue: Arc::default(),
            close_requested: CancellationToken::new(),
        });
        Self::leave_pages_on_close(navigator.cx(), root);
        navigator
    }

    /// Sets how many steps back are remembered, and how many pages are cached. The defaults are 50
    /// steps and 8 pages.
    pub fn set_limits(&mut self, history: usize, cached_pages: usize) {
        self.history.limit = history;
        self.pages.cache_limit = cached_pages;
    }

    /// The window's current route.
    #[computed]
    pub fn route(&self) -> Option<&R> {
        self.history.current.as_ref()
    }

    /// The window's current route, as a URL.
    #[computed]
    pub fn url(&self) -> Option<String> {
        self.route().map(Route::to_url)
    }

    /// Goes to a route, unless the window is there already.
    #[command(parallel)]
    pub async fn go(cx: Cx<Self>, route: R) -> Result<bool> {
        Self::navigate(&cx, HistoryStep::Push(route)).await
    }

    /// Goes to a route, in place of the current entry of the history.
    #[command(parallel)]
    pub async fn replace(cx: Cx<Self>, route: R) -> Result<bool> {
        Self::navigate(&cx, HistoryStep::Replace(route)).await
    }

    /// Goes to a URL. If it has no route, goes to the fallback and then fails with the reason.
    #[command(parallel)]
    pub async fn open(cx: Cx<Self>, url: String) -> Result<bool> {
        match R::from_url(&url) {
            Ok(route) => Self::navigate(&cx, HistoryStep::Push(route)).await,
            Err(error) => {
                let fallback = cx.read(|navigator| navigator.fallback.clone())?;
                Self::navigate(&cx, HistoryStep::Push(fallback)).await?;
                Err(error.into())
            }
        }
    }

    /// Goes one step back.
    #[command(parallel, can_execute = can_go_back, label = "Back", shortcut = "Alt+ArrowLeft")]
    pub async fn back(cx: Cx<Self>) -> Result<bool> {
        Self::navigate(&cx, HistoryStep::Back).await
    }

    /// Goes one step forward.
    #[command(parallel, can_execute = can_go_forward, label = "Forward", shortcut = "Alt+ArrowRight")]
    pub async fn forward(cx: Cx<Self>) -> Result<bool> {
        Self::navigate(&cx, HistoryStep::Forward).await
    }

    /// Builds the innermost page afresh.
    #[command(parallel)]
    pub async fn refresh(cx: Cx<Self>) -> Result<bool> {
        Self::navigate(&cx, HistoryStep::Refresh).await
    }

    /// The back button of a mouse or phone: dismisses the top dialog if there is one, or else goes
    /// back.
    #[command(parallel)]
    pub async fn system_back(cx: Cx<Self>) -> Result<bool> {
        let had_dialog = cx.read(|navigator| (navigator.dismiss_top_dialog)())?;
        if had_dialog {
            return Ok(false);
        }
        Self::navigate(&cx, HistoryStep::Back).await
    }

    /// Forgets every entry but the current one.
    #[command]
    pub fn clear_history(&mut self) {
        self.history.back.clear();
        self.history.forward.clear();
    }

    /// Leaves all pages, if their guards agree, so that the window can close.
    #[command(internal, parallel)]
    async fn leave_all(cx: Cx<Self>) -> Result<bool> {
        // The token is replaced by a new one, since a guard may yet keep the window open.
        cx.update(|navigator| {
            let old_token = std::mem::take(&mut navigator.close_requested);
            old_token.cancel();
        })?;

        let queue = cx.read(|navigator| navigator.queue.clone())?;
        let queue_lock = queue.lock_owned().await;
        Self::change_pages(&cx, queue_lock, Vec::new(), |history| history.current = None).await
    }

    fn can_go_back(&self) -> bool {
        !self.history.back.is_empty()
    }

    fn can_go_forward(&self) -> bool {
        !self.history.forward.is_empty()
    }

    /// Gives `root` the close guard that runs `leave_all`.
    fn leave_pages_on_close<O: Outlet>(navigator: Cx<Self>, root: &Cx<O>) {
        // `Cancelled` is ignored, because without the root there is no window to close.
        root.with_node(|root| {
            root.close_guards.lock().navigator = Some(Arc::new(move |_| {
                let execution = navigator.execute(Self::LEAVE_ALL, ());
                Box::pin(async { Ok(execution.await == Outcome::Done(true)) })
            }));
        })
        .ok();
    }

    /// Waits for the earlier navigations, builds the pages for the target of `step`, and shows
    /// them. Returns false if the history has no entry in that direction, or if a page's guard
    /// refuses.
    async fn navigate(cx: &Cx<Self>, step: HistoryStep<R>) -> Result<bool> {
        let queue = cx.read(|navigator| navigator.queue.clone())?;
        let close_requested = cx.read(|navigator| navigator.close_requested.clone())?;
        let queue_lock = queue.lock_owned().await;

        let Some(target) = cx.read(|navigator| navigator.history.target(&step))? else {
            return Ok(false);
        };
        let innermost = match step {
            HistoryStep::Refresh => InnermostPage::Rebuild,
            _ => InnermostPage::Reuse,
        };

        let span = tracing::debug_span!("navigation", to = target.to_url());
        let navigation = async move {
            let lookup = Self::find_destination(cx, target, innermost);
            let Some(destination) = close_requested.run_until_cancelled(lookup).await else {
                return Err(Cancelled.into());
            };
            let Destination { route, pages } = destination?;
            Self::change_pages(cx, queue_lock, pages, |history| history.record(&step, route)).await
        };
        navigation.instrument(span).await
    }

    async fn find_destination(
        cx: &Cx<Self>,
        target: R,
        innermost: InnermostPage,
    ) -> Result<Destination<R>> {
        // The store is cloned, because the navigator cannot stay borrowed while pages are built.
        let pages = cx.read(|navigator| navigator.pages.clone())?;
        pages.find_destination(target, innermost).await
    }

    /// Runs the guards of the pages that would be left. If a guard refuses, returns false.
    /// Otherwise calls `update_history`, shows `next_pages` and returns true. `queue_lock` is held
    /// until the `left` hooks have finished.
    async fn change_pages(
        cx: &Cx<Self>,
        queue_lock: OwnedMutexGuard<()>,
        next_pages: Vec<PositionedPage>,
        update_history: impl FnOnce(&mut History<R>),
    ) -> Result<bool> {
        let leaving = cx.read(|navigator| navigator.pages.pages_to_leave(&next_pages))?;
        for placed in &leaving {
            if !placed.page().can_leave().await? {
                return Ok(false);
            }
        }

        // This is all one turn, so that views see the new route and its pages together.
        let enter_result = cx.with_node(|node| {
            for placed in &leaving {
                placed.page().deactivate();
            }
            let previous_pages = node.update(|navigator| {
                update_history(&mut navigator.history);
                navigator.pages.replace_shown(next_pages.clone())
            });
            match node.read(|navigator| navigator.history.current.clone()) {
                Some(route) => enter_pages(&route, &next_pages, &previous_pages),
                None => Ok(()),
            }
        })?;
        enter_result?;

        // The `left` hooks get a task of their own, so that cancelling the navigation at this point
        // cannot cut a hook short. The next navigation waits for the hooks.
        let left_hooks = async move {
            for placed in leaving {
                placed.page().left().await;
            }
            drop(queue_lock);
        };
        cx.host().runtime().spawn(left_hooks.in_current_span()).await?;
        Ok(true)
    }
}

impl<R: Route + Serialize + DeserializeOwned + Type> Cx<Navigator<R>> {
    /// Goes to a route, by running [`Navigator::GO`].
    pub fn go(&self, route: R) -> Execution<bool> {
        self.execute(Navigator::GO, route)
    }
}
