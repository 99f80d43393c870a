use std::sync::atomic::Ordering;
use std::sync::{Arc, Weak};

use tokio_util::sync::CancellationToken;

use crate::error::catch_async;
use crate::node::Node;
use crate::watch::Watcher;
use crate::{Cancelled, Command, Execution, Failure, Host, Outcome, Result, ViewModel, Vm};

/// The way back to a view-model from its commands and tasks. It does not keep the view-model alive.
///
/// The `Cx` of a command stops working once that run is cancelled or superseded, so an old run
/// cannot overwrite the result of a newer one.
pub struct Cx<T> {
    node: Weak<Node<T>>,
    lineage: Arc<[u32]>,
    host: Host,
    cancellation: CancellationToken,
    command: Option<&'static str>,
}

impl<T: ViewModel> Cx<T> {
    pub(crate) fn of(node: &Arc<Node<T>>) -> Self {
        Self {
            node: Arc::downgrade(node),
            lineage: node.lineage.clone(),
            host: node.host.clone(),
            cancellation: node.lifetime.clone(),
            command: None,
        }
    }

    pub(crate) fn of_run(
        node: &Arc<Node<T>>,
        command: &'static str,
        run: CancellationToken,
    ) -> Self {
        Self { cancellation: run, command: Some(command), ..Self::of(node) }
    }

    /// Like [`Vm::read`].
    pub fn read<R>(&self, read: impl FnOnce(&T) -> R) -> Result<R, Cancelled> {
        self.with_node(|node| node.read(read))
    }

    /// Like [`Vm::update`].
    pub fn update<R>(&self, update: impl FnOnce(&mut T) -> R) -> Result<R, Cancelled> {
        self.with_node(|node| node.update(update))
    }

    /// Creates another view-model on the same host.
    pub fn create<C: ViewModel>(&self, build: impl FnOnce(&Cx<C>) -> C) -> Vm<C> {
        Vm(Node::create(&self.host, &self.lineage, build))
    }

    /// Runs a command as a view would: at once or, within an update, as soon as that ends.
    ///
    /// The command runs whether or not the result is awaited.
    pub fn execute<A, R>(&self, command: Command<T, A, R>, arguments: A) -> Execution<R>
    where
        A: Send + 'static,
        R: Send + 'static,
    {
        let (finish, execution) = Execution::new();
        let node = self.with_node(Arc::clone);
        self.host.defer(move || match node {
            Ok(node) => command.start(&node, arguments, finish),
            Err(Cancelled) => finish(Outcome::Cancelled),
        });
        execution
    }

    /// Whether a command would start now. Asked in a computed property, it keeps up with the answer.
    pub fn can_execute<A: Send + 'static, R: Send + 'static>(
        &self,
        command: Command<T, A, R>,
    ) -> bool {
        self.with_node(|node| node.read(|model| command.refusal(model, node).is_none()))
            .unwrap_or(false)
    }

    /// Calls `changed` with what `look` gives: soon, and again whenever that differs, for as long as
    /// the view-model lives. This is for what is drawn outside a webview, such as a menu bar.
    ///
    /// Like a computed property, `look` may read any view-models. `changed` runs outside of turns.
    pub fn observe<V: PartialEq + Send + 'static>(
        &self,
        look: impl Fn(&Self) -> Result<V, Cancelled> + Send + 'static,
        changed: impl Fn(&V) + Send + 'static,
    ) {
        self.spawn(async move |cx| {
            let (watcher, mut last) =
                (Arc::new(Watcher { id: cx.id(), stale: Arc::default() }), None);
            loop {
                let value = cx.host.turn(|| cx.host.watching(&watcher, || look(&cx)))?;
                if last.as_ref() != Some(&value) {
                    changed(&value);
                    last = Some(value);
                }
                watcher.stale.wake.notified().await;
            }
        });
    }

    /// Cancels every run of a command.
    pub fn cancel<A, R>(&self, command: Command<T, A, R>) {
        if let Some(node) = self.node.upgrade() {
            node.update_runs(|runs| runs.cancel(command.name));
        }
    }

    /// Runs a task for as long as the view-model lives. Its error goes to the failure handler.
    pub fn spawn<F>(&self, task: impl FnOnce(Self) -> F)
    where
        F: Future<Output = Result<()>> + Send + 'static,
    {
        let cx = self.for_lifetime();
        cx.spawn_until(cx.cancellation.clone(), task);
    }

    /// Adds a guard that is asked before a window with this view-model as its root closes, also on
    /// quitting. `false` or an error keeps the window open. Guards are asked in the order they were
    /// added, and all before those of the pages.
    pub fn on_close<F>(&self, guard: impl Fn(Self) -> F + Send + Sync + 'static)
    where
        F: Future<Output = Result<bool>> + Send + 'static,
    {
        if let Some(node) = self.node.upgrade() {
            node.close_guards.lock().asking.push(Arc::new(move |cx| Box::pin(guard(cx))));
        }
    }

    /// The host, for services such as a [`Messenger`](crate::Messenger).
    pub fn host(&self) -> &Host {
        &self.host
    }

    /// Shows how far this command has come, from 0 to 1.
    pub fn set_progress(&self, fraction: f32) {
        if let Some(command) = self.command {
            // A cancelled run has no progress to show.
            self.with_node(|node| node.update_runs(|runs| runs.set_progress(command, fraction)))
                .ok();
        }
    }

    /// Fires when this run is cancelled.
    ///
    /// Cancelling drops the command's future, so only work on other threads needs this.
    pub fn cancellation(&self) -> CancellationToken {
        self.cancellation.child_token()
    }

    pub(crate) fn id(&self) -> u32 {
        self.lineage.last().copied().unwrap_or_default()
    }

    pub(crate) fn is_active(&self) -> bool {
        self.node.upgrade().is_some_and(|node| node.is_active.load(Ordering::Relaxed))
    }

    /// The same view-model's `Cx` that outlasts the current run.
    pub(crate) fn for_lifetime(&self) -> Self {
        self.node.upgrade().map_or_else(|| self.clone(), |node| Self::of(&node))
    }

    /// Updates the view-model, if it is still there, when nothing is borrowed.
    pub(crate) fn defer(self, update: impl FnOnce(&mut T) + Send + 'static) {
        self.host.clone().defer(move || self.update(update).unwrap_or_default());
    }

    pub(crate) fn spawn_until<F>(
        &self,
        cancellation: CancellationToken,
        task: impl FnOnce(Self) -> F,
    ) where
        F: Future<Output = Result<()>> + Send + 'static,
    {
        let cx = Self { cancellation, ..self.clone() };
        let task = catch_async(task(cx.clone()));
        self.host.runtime().spawn(async move {
            if let Some(Err(error)) = cx.cancellation.run_until_cancelled(task).await {
                cx.report(error);
            }
        });
    }

    pub(crate) fn with_node<R>(
        &self,
        work: impl FnOnce(&Arc<Node<T>>) -> R,
    ) -> Result<R, Cancelled> {
        self.host.turn(|| match self.node.upgrade() {
            Some(node) if !self.cancellation.is_cancelled() => Ok(work(&node)),
            _ => Err(Cancelled),
        })
    }

    pub(crate) fn report(&self, error: crate::Error) {
        if !error.is_cancelled() {
            self.host.report(Failure { view_model: T::class().name, member: self.command, error });
        }
    }
}

impl<T> Clone for Cx<T> {
    fn clone(&self) -> Self {
        Self {
            node: self.node.clone(),
            lineage: self.lineage.clone(),
            host: self.host.clone(),
            cancellation: self.cancellation.clone(),
            command: self.command,
        }
    }
}
