//! [`Cx`], the weak handle through which commands and tasks access their view-model.

use std::sync::atomic::Ordering;
use std::sync::{Arc, Weak};

use tokio_util::sync::CancellationToken;

use crate::error::catch_panic_async;
use crate::node::Node;
use crate::watch::Watcher;
use crate::{Cancelled, Command, Execution, Failure, Host, Outcome, Result, ViewModel, Vm};

/// A handle through which commands and tasks access their view-model. It does not keep the
/// view-model alive: once the view-model is gone, its methods return [`Cancelled`] or do nothing.
///
/// The `Cx` of a command also stops working once that run is cancelled or replaced by a newer run.
/// So an old run cannot overwrite the result of a newer one.
pub struct Cx<T> {
    node: Weak<Node<T>>,
    /// A copy of [`Node::lineage`], which is needed even after the node has been dropped.
    lineage: Arc<[u32]>,
    host: Host,
    /// The handle stops working when this token is cancelled.
    cancellation: CancellationToken,
    /// The name of the command, if the handle was made for one of its runs.
    command: Option<&'static str>,
}

impl<T: ViewModel> Cx<T> {
    /// A handle that works for as long as the view-model lives.
    pub(crate) fn of(node: &Arc<Node<T>>) -> Self {
        Self {
            node: Arc::downgrade(node),
            lineage: node.lineage.clone(),
            host: node.host.clone(),
            cancellation: node.lifetime.clone(),
            command: None,
        }
    }

    /// A handle for one run of `command`, which works until that run is cancelled.
    pub(crate) fn of_run(
        node: &Arc<Node<T>>,
        command: &'static str,
        cancellation: CancellationToken,
    ) -> Self {
        Self { cancellation, command: Some(command), ..Self::of(node) }
    }

    /// Reads the view-model, like [`Vm::read`].
    pub fn read<R>(&self, read: impl FnOnce(&T) -> R) -> Result<R, Cancelled> {
        self.with_node(|node| node.read(read))
    }

    /// Changes the view-model, like [`Vm::update`].
    pub fn update<R>(&self, update: impl FnOnce(&mut T) -> R) -> Result<R, Cancelled> {
        self.with_node(|node| node.update(update))
    }

    /// Creates another view-model on the same host.
    pub fn create<C: ViewModel>(&self, build: impl FnOnce(&Cx<C>) -> C) -> Vm<C> {
        Vm { node: Node::create(&self.host, &self.lineage, build) }
    }

    /// Runs a command as a view would. The command starts at once or, if this is called within an
    /// update, as soon as the update ends.
    ///
    /// The command runs whether or not the result is awaited.
    pub fn execute<A, R>(&self, command: Command<T, A, R>, arguments: A) -> Execution<R>
    where
        A: Send + 'static,
        R: Send + 'static,
    {
        let (resolve, execution) = Execution::channel();
        let node = self.with_node(Arc::clone);
        self.host.defer(move || match node {
            Ok(node) => command.start(&node, arguments, resolve),
            Err(Cancelled) => resolve(Outcome::Cancelled),
        });
        execution
    }

    /// Whether a command would start now. A computed property that calls this is computed again
    /// when the answer changes.
    pub fn can_execute<A: Send + 'static, R: Send + 'static>(
        &self,
        command: Command<T, A, R>,
    ) -> bool {
        let refusal = self.with_node(|node| node.read(|model| command.refusal(model, node)));
        matches!(refusal, Ok(None))
    }

    /// Watches a computed value for as long as the view-model lives. Use this for UI that is drawn
    /// outside a webview, such as a menu bar.
    ///
    /// `compute` may read any view-models, like a computed property. `on_change` is called soon
    /// with the first value, and again whenever the value differs. `on_change` runs outside of
    /// turns.
    pub fn observe<V: PartialEq + Send + 'static>(
        &self,
        compute: impl Fn(&Self) -> Result<V, Cancelled> + Send + 'static,
        on_change: impl Fn(&V) + Send + 'static,
    ) {
        self.spawn(async move |cx| {
            let watcher = Watcher::without_view();
            let mut last_value = None;
            loop {
                let value = cx.host.turn(|| cx.host.with_watcher(&watcher, || compute(&cx)))?;
                if last_value.as_ref() != Some(&value) {
                    on_change(&value);
                    last_value = Some(value);
                }
                watcher.stale.wait().await;
            }
        });
    }

    /// Cancels every run of a command.
    pub fn cancel<A, R>(&self, command: Command<T, A, R>) {
        if let Some(node) = self.node.upgrade() {
            node.update_runs(|runs| runs.cancel(command.name));
        }
    }

    /// Runs a task for as long as the view-model lives. An error goes to the failure handler.
    pub fn spawn<F>(&self, task: impl FnOnce(Self) -> F)
    where
        F: Future<Output = Result<()>> + Send + 'static,
    {
        let cx = self.detached_from_run();
        cx.spawn_until(cx.cancellation.clone(), task);
    }

    /// Adds a guard to the window whose root is this view-model. The guard runs before the window
    /// closes, also on quitting, and keeps the window open by returning `false` or an error.
    ///
    /// These guards run in the order in which they were added, and before the pages' guards.
    pub fn on_close<F>(&self, guard: impl Fn(Self) -> F + Send + Sync + 'static)
    where
        F: Future<Output = Result<bool>> + Send + 'static,
    {
        if let Some(node) = self.node.upgrade() {
            node.close_guards.lock().app.push(Arc::new(move |cx| Box::pin(guard(cx))));
        }
    }

    /// The host, for services such as a [`Messenger`](crate::Messenger).
    pub fn host(&self) -> &Host {
        &self.host
    }

    /// Sets the progress of the running command, from 0 to 1. Does nothing outside a command.
    pub fn set_progress(&self, fraction: f32) {
        let Some(command) = self.command else {
            return;
        };
        // `Cancelled` is ignored, because a cancelled run has no progress to show.
        self.with_node(|node| node.update_runs(|runs| runs.set_progress(command, fraction))).ok();
    }

    /// A token that is cancelled when this run is cancelled or the view-model is dropped.
    ///
    /// Cancelling drops the command's future, so only work on other threads needs this.
    pub fn cancellation(&self) -> CancellationToken {
        self.cancellation.child_token()
    }

    /// The id of the view-model, which is the last entry of its lineage.
    pub(crate) fn id(&self) -> u32 {
        self.lineage.last().copied().unwrap_or_default()
    }

    pub(crate) fn is_active(&self) -> bool {
        self.node.upgrade().is_some_and(|node| node.is_active.load(Ordering::Relaxed))
    }

    /// A handle to the same view-model that keeps working after the current run is cancelled.
    pub(crate) fn detached_from_run(&self) -> Self {
        match self.node.upgrade() {
            Some(node) => Self::of(&node),
            None => self.clone(),
        }
    }

    /// Updates the view-model at the end of the current turn, unless it has been dropped or this
    /// handle has been cancelled by then.
    pub(crate) fn defer_update(self, update: impl FnOnce(&mut T) + Send + 'static) {
        let host = self.host.clone();
        host.defer(move || {
            self.update(update).ok();
        });
    }

    /// Runs a task until `cancellation` is cancelled. The task's `Cx` stops working then, too.
    pub(crate) fn spawn_until<F>(
        &self,
        cancellation: CancellationToken,
        task: impl FnOnce(Self) -> F,
    ) where
        F: Future<Output = Result<()>> + Send + 'static,
    {
        let cx = Self { cancellation, ..self.clone() };
        let task = catch_panic_async(task(cx.clone()));
        self.host.runtime().spawn(async move {
            if let Some(Err(error)) = cx.cancellation.run_until_cancelled(task).await {
                cx.report_failure(error);
            }
        });
    }

    /// Runs `work` within a turn, unless the view-model is gone or this handle has been cancelled.
    pub(crate) fn with_node<R>(
        &self,
        work: impl FnOnce(&Arc<Node<T>>) -> R,
    ) -> Result<R, Cancelled> {
        self.host.turn(|| match self.node.upgrade() {
            Some(node) if !self.cancellation.is_cancelled() => Ok(work(&node)),
            _ => Err(Cancelled),
        })
    }

    /// Passes an error to the failure handler, unless the error is [`Cancelled`].
    pub(crate) fn report_failure(&self, error: crate::Error) {
        if error.is_cancelled() {
            return;
        }
        let failure = Failure { view_model: T::class().name, member: self.command, error };
        self.host.report_failure(failure);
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
