mod entry;
mod outcome;
mod runs;

use std::sync::Arc;
use std::time::Duration;

use futures_util::FutureExt;
use futures_util::future::BoxFuture;
use serde::Serialize;
use specta::Type;
use tracing::Instrument;

pub(crate) use entry::CommandEntry;
pub use entry::Parameter;
pub use outcome::{Execution, Outcome, Refusal};
pub(crate) use runs::Runs;

use crate::error::{catch, catch_async};
use crate::node::Node;
use crate::{Cancelled, Cx, Result, ViewModel};

/// A command of view-model `T` that takes `A` and gives `R`.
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
    /// Its name for people.
    pub label: &'static str,
    /// The name of an icon, which the UI looks up in its own set.
    pub icon: Option<&'static str>,
    /// Such as `Mod+Shift+S`, where `Mod` is Ctrl, or on a Mac, Cmd.
    pub shortcut: Option<&'static str>,
}

/// What happens when a command is started while it runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Concurrency {
    /// The new run is refused.
    OneAtATime,
    /// Both run.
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

    /// Must be called within a turn, with no view-model borrowed.
    pub(crate) fn start(
        self,
        node: &Arc<Node<T>>,
        arguments: A,
        finish: impl FnOnce(Outcome<R>) + Send + 'static,
    ) {
        let span = tracing::debug_span!("command", view_model = T::class().name, name = self.name);
        let allowed = match catch(|| Ok(node.read(|model| self.refusal(model, node)))) {
            Ok(Some(refusal)) => return finish(Outcome::Refused(refusal)),
            checked => checked,
        };
        let token = node.lifetime.child_token();
        let cx = Cx::of_run(node, self.name, token.clone());
        let run = node.update_runs(|runs| runs.begin(self.name, self.concurrency, token.clone()));
        let end = {
            let (cx, host) = (cx.clone(), node.host.clone());
            move |result| host.turn(|| finish(self.end(&cx, run, result)))
        };
        match (allowed, self.body) {
            (Err(error), _) => end(Err(error)),
            (_, Body::Sync(body)) => {
                end(span.in_scope(|| catch(|| node.update(|model| body(model, &cx, arguments)))));
            }
            (_, Body::Async(body)) => {
                let work = catch_async(async move {
                    if !self.debounce.is_zero() {
                        tokio::time::sleep(self.debounce).await;
                    }
                    body(cx, arguments).await
                });
                let mut task = Box::pin(async move {
                    let result = token.run_until_cancelled(work.instrument(span)).await;
                    end(result.unwrap_or_else(|| Err(Cancelled.into())));
                });
                // Running up to the first await right here keeps commands in the order of their calls.
                let runtime = node.host.runtime();
                let _context = runtime.enter();
                if task.as_mut().now_or_never().is_none() {
                    runtime.spawn(task);
                }
            }
        }
    }

    pub(crate) fn refusal(self, model: &T, node: &Node<T>) -> Option<Refusal> {
        let is_running = node.read_runs(|runs| runs.is_running(self.name));
        if is_running && self.concurrency == Concurrency::OneAtATime {
            Some(Refusal::Busy)
        } else {
            (!(self.can_execute)(model)).then_some(Refusal::Disabled)
        }
    }

    fn end(self, cx: &Cx<T>, run: u64, result: Result<R>) -> Outcome<R> {
        let message =
            result.as_ref().err().filter(|error| !error.is_cancelled()).map(ToString::to_string);
        let ended =
            cx.with_node(|node| node.update_runs(|runs| runs.end(self.name, run, message.clone())));
        match (result, message, ended) {
            (Ok(value), ..) => Outcome::Done(value),
            (Err(error), Some(message), Ok(())) => {
                cx.report(error);
                Outcome::Failed(message)
            }
            // Work that was told to stop may say so with an error of its own.
            _ => Outcome::Cancelled,
        }
    }
}

// Not derived: that would ask `T`, `A` and `R` to be `Copy`.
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
