//! The ways in which a command, or another call from a view, can end.

use std::pin::Pin;
use std::task::{Context, Poll, ready};

use serde::{Deserialize, Serialize};
use specta::Type;
use tokio::sync::oneshot;

/// How a command, or another call from a view, ended.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, Type)]
#[serde(tag = "status", content = "value", rename_all = "camelCase")]
pub enum Outcome<T> {
    /// The call ran to its end.
    Done(T),
    /// The call was cancelled or replaced by a newer run, or its view-model was dropped.
    Cancelled,
    /// The call returned an error or panicked. The failure handler has been told.
    Failed(String),
    /// The call did not start.
    Refused(Refusal),
}

impl<T> Outcome<T> {
    /// Whether the call ran to its end.
    pub fn is_done(&self) -> bool {
        matches!(self, Self::Done(_))
    }

    pub(crate) fn unknown_member(name: &str) -> Self {
        Self::Refused(Refusal::UnknownMember(name.to_owned()))
    }

    /// Calls `next` with the value of `Done`. Returns any other outcome unchanged.
    pub(crate) fn and_then<U>(self, next: impl FnOnce(T) -> Outcome<U>) -> Outcome<U> {
        match self {
            Self::Done(value) => next(value),
            Self::Cancelled => Outcome::Cancelled,
            Self::Failed(message) => Outcome::Failed(message),
            Self::Refused(refusal) => Outcome::Refused(refusal),
        }
    }
}

/// Why a call did not start.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, Type, thiserror::Error)]
#[serde(tag = "code", content = "detail", rename_all = "camelCase")]
#[non_exhaustive]
pub enum Refusal {
    /// The command's `can_execute` is false.
    #[error("the command is disabled")]
    Disabled,
    /// The command runs one at a time, and is running.
    #[error("the command is already running")]
    Busy,
    /// The view was never given this view-model, or no longer has it.
    #[error("no such view-model")]
    UnknownViewModel,
    /// The view-model has no such property, or no such command that a view may run.
    #[error("no such member: {0}")]
    UnknownMember(String),
    /// The property is not two-way.
    #[error("the property is read-only")]
    ReadOnly,
    /// A value or argument has the wrong type.
    #[error("wrong type: {0}")]
    WrongType(String),
    /// The call belongs to a connection that has been replaced.
    #[error("the view is not connected")]
    Disconnected,
}

/// A future for the outcome of a command that has been started. Dropping the future leaves the
/// command running.
pub struct Execution<T> {
    outcome: oneshot::Receiver<Outcome<T>>,
}

impl<T: Send> Execution<T> {
    /// Returns a callback and an `Execution`. Calling the callback resolves the `Execution` with
    /// the given outcome.
    pub(crate) fn channel() -> (impl FnOnce(Outcome<T>) + Send, Self) {
        let (sender, receiver) = oneshot::channel();
        let resolve = move |outcome| {
            // Sending fails if the execution has been dropped, which callers are free to do.
            sender.send(outcome).ok();
        };
        (resolve, Self { outcome: receiver })
    }
}

impl<T> Future for Execution<T> {
    type Output = Outcome<T>;

    fn poll(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Self::Output> {
        let received = ready!(Pin::new(&mut self.outcome).poll(cx));
        // If the callback was dropped without being called, the run counts as cancelled.
        Poll::Ready(received.unwrap_or(Outcome::Cancelled))
    }
}
