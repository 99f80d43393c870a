//! Commands: the methods of a view-model that a view can run.
//!
//! `#[command] fn save` defines the constant `SAVE`, a [`Command`]. Starting it begins a *run*, and
//! every run ends with an [`Outcome`].
//!
//! - This file has the typed [`Command`], and starts and ends its runs.
//! - `entry.rs` lets a view start a command by name, with JSON for arguments and results.
//! - `runs.rs` tracks which commands are running, with their progress and errors.
//! - `outcome.rs` has the ways in which a run can end.

mod entry;
mod outcome;
mod runs;

use std::sync::Arc;
use std::time::Duration;

use futures_util::FutureExt;
use futures_util::future::BoxFuture;
use serde::Serialize;
use specta::Type;
use tokio::runtime::Handle;
use tracing::Instrument;

pub(crate) use entry::CommandEntry;
pub use entry::Parameter;
pub use outcome::{Execution, Outcome, Refusal};
pub(crate) use runs::Runs;

use crate::error::{catch_panic, catch_panic_async};
use crate::node::Node;
use crate::{Cancelled, Cx, Result, ViewModel};

/// A command of view-model `T` that takes the arguments `A` and returns `R`.
///
/// `#[command] fn save` defines the constant `T::SAVE`, to pass to [`Cx::execute`]. `A` is `()`,
/// the one parameter's type, or a tuple of several.
pub struct Command<T, A, R> {
    pub(crate) name: &'static str,
    can_execute: fn(&T) -> bool,
    concurrency: Concurrency,
    debounce: Duration,
    body: Body<T, A, R>,
    presentation: Option<Presentation>,
}

/// How a command appears wherever it is offered: in a toolbar, a menu, or on the keyboard.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Type, Default)]
#[non_exhaustive]
pub struct Presentation {
    /// The command's name as the user reads it.
    pub label: &'static str,
    /// The name of an icon, which the UI looks up in its own set.
    pub icon: Option<&'static str>,
    /// The keys that run the command, such as `Mod+Shift+S`. `Mod` is Ctrl, or Cmd on a Mac.
    pub shortcut: Option<&'static str>,
}

/// What happens when a command is started while it is already running.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Concurrency {
    /// The new run is refused.
    OneAtATime,
    /// The new run and the old run proceed concurrently.
    Parallel,
    /// The old run is cancelled.
    Latest,
}

/// The application's code for a command.
pub enum Body<T, A, R> {
    /// Runs within one update.
    Sync(fn(&mut T, &Cx<T>, A) -> Result<R>),
    /// Runs as a task.
    Async(fn(Cx<T>, A) -> BoxFuture<'static, Result<R>>),
}

impl<T: ViewModel, A: Send + 'static, R: Send + 'static> Command<T, A, R> {
    #[doc(hidden)]
    pub const fn new(
        name: &'static str,
        can_execute: fn(&T) -> bool,
        concurrency: Concurrency,
        debounce_ms: u64,
        body: Body<T, A, R>,
    ) -> Self {
        Self {
            name,
            can_execute,
            concurrency,
            debounce: Duration::from_millis(debounce_ms),
            body,
            presentation: None,
        }
    }

    #[doc(hidden)]
    pub const fn labelled(
        mut self,
        label: &'static str,
        icon: Option<&'static str>,
        shortcut: Option<&'static str>,
    ) -> Self {
        self.presentation = Some(Presentation { label, icon, shortcut });
        self
    }

    /// The label, icon and shortcut, for a native menu. Views get them with the command.
    pub fn presentation(self) -> Option<Presentation> {
        self.presentation
    }

    /// Starts a run, unless the command is busy or disabled. Either way, `on_outcome` is called
    /// once.
    ///
    /// Must be called within a turn, with no view-model borrowed.
    pub(crate) fn start(
        self,
        node: &Arc<Node<T>>,
        arguments: A,
        on_outcome: impl FnOnce(Outcome<R>) + Send + 'static,
    ) {
        let span = tracing::debug_span!("command", view_model = T::class().name, name = self.name);
        let refusal_check = catch_panic(|| Ok(node.read(|model| self.refusal(model, node))));
        if let Ok(Some(refusal)) = refusal_check {
            on_outcome(Outcome::Refused(refusal));
            return;
        }

        let cancellation = node.lifetime.child_token();
        let cx = Cx::of_run(node, self.name, cancellation.clone());
        let run_id =
            node.update_runs(|runs| runs.begin(self.name, self.concurrency, cancellation.clone()));
        let end_run = {
            let cx = cx.clone();
            move |result| cx.host().turn(|| on_outcome(self.end(&cx, run_id, result)))
        };

        // A panic in `can_execute` counts as a failed run, so that the view shows it on the
        // command.
        if let Err(panic) = refusal_check {
            end_run(Err(panic));
            return;
        }
        match self.body {
            Body::Sync(body) => {
                let run = || node.update(|model| body(model, &cx, arguments));
                let result = span.in_scope(|| catch_panic(run));
                end_run(result);
            }
            Body::Async(body) => {
                let run = catch_panic_async(async move {
                    if !self.debounce.is_zero() {
                        tokio::time::sleep(self.debounce).await;
                    }
                    body(cx, arguments).await
                });
                poll_once_then_spawn(node.host.runtime(), async move {
                    let result = cancellation.run_until_cancelled(run.instrument(span)).await;
                    end_run(result.unwrap_or_else(|| Err(Cancelled.into())));
                });
            }
        }
    }

    /// Why the command would not start now. `None` means that it would start.
    pub(crate) fn refusal(self, model: &T, node: &Node<T>) -> Option<Refusal> {
        let is_running = node.read_runs(|runs| runs.is_running(self.name));
        if is_running && self.concurrency == Concurrency::OneAtATime {
            return Some(Refusal::Busy);
        }
        if !(self.can_execute)(model) {
            return Some(Refusal::Disabled);
        }
        None
    }

    /// Records the end of a run, reports the run's failure if it has one, and returns its outcome.
    fn end(self, cx: &Cx<T>, run_id: u64, result: Result<R>) -> Outcome<R> {
        let failure_message = match &result {
            Err(error) if !error.is_cancelled() => Some(error.to_string()),
            _ => None,
        };
        let recorded = cx.with_node(|node| {
            node.update_runs(|runs| runs.end(self.name, run_id, failure_message.clone()));
        });
        // `with_node` fails if the run was cancelled or the view-model was dropped.
        let was_cancelled = recorded == Err(Cancelled);

        let error = match result {
            Ok(value) => return Outcome::Done(value),
            Err(error) => error,
        };
        match failure_message {
            Some(message) if !was_cancelled => {
                cx.report_failure(error);
                Outcome::Failed(message)
            }
            // A cancelled run may return any error while it stops. That is not reported as a
            // failure.
            _ => Outcome::Cancelled,
        }
    }
}

/// Runs `task` up to its first `await` on this thread, and the rest of it on `runtime`. Async
/// commands therefore begin in the order in which they were called.
fn poll_once_then_spawn(runtime: &Handle, task: impl Future<Output = ()> + Send + 'static) {
    let mut task = Box::pin(task);
    let _runtime_context = runtime.enter();
    let is_finished = task.as_mut().now_or_never().is_some();
    if !is_finished {
        runtime.spawn(task);
    }
}

// `Copy` and `Clone` are not derived, because that would require them of `T`, `A` and `R`.
impl<T, A, R> Copy for Command<T, A, R> {}
impl<T, A, R> Clone for Command<T, A, R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, A, R> Copy for Body<T, A, R> {}
impl<T, A, R> Clone for Body<T, A, R> {
    fn clone(&self) -> Self {
        *self
    }
}
