//! The errors of commands and tasks, and how a panic becomes such an error.

use std::any::Any;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};

use futures_util::FutureExt;

/// What commands and tasks return.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Any error of a command or task. `?` converts into it, and its text is what the view sees.
#[derive(Debug)]
pub struct Error(Box<dyn std::error::Error + Send + Sync>);

impl Error {
    /// An error that is only a message.
    pub fn message(text: impl Into<String>) -> Self {
        Self(text.into().into())
    }

    /// The original error, if it is an `E`.
    pub fn downcast_ref<E: std::error::Error + 'static>(&self) -> Option<&E> {
        self.0.downcast_ref()
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.0.is::<Cancelled>()
    }

    fn from_panic(payload: Box<dyn Any + Send>) -> Self {
        let text = if let Some(formatted) = payload.downcast_ref::<String>() {
            formatted.as_str()
        } else if let Some(literal) = payload.downcast_ref::<&str>() {
            literal
        } else {
            "a panic"
        };
        Self::message(format!("Internal error: {text}"))
    }
}

impl<E: std::error::Error + Send + Sync + 'static> From<E> for Error {
    fn from(error: E) -> Self {
        Self(Box::new(error))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// The error of a run that was cancelled or replaced by a newer run, or whose view-model is gone.
///
/// A command that returns this ends as [`Outcome::Cancelled`](crate::Outcome), not as a failure.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("cancelled")]
pub struct Cancelled;

/// An error or panic, as given to the handler of [`Host::on_failure`](crate::Host::on_failure).
#[derive(Debug)]
#[non_exhaustive]
pub struct Failure {
    /// The name of the view-model's type.
    pub view_model: &'static str,
    /// The command or property that failed. `None` for a background task.
    pub member: Option<&'static str>,
    /// What went wrong.
    pub error: Error,
}

impl Failure {
    pub(crate) fn of<T: crate::ViewModel>(member: &'static str, error: Error) -> Self {
        Self { view_model: T::class().name, member: Some(member), error }
    }
}

/// Runs the application's code, and turns a panic into an error.
pub(crate) fn catch_panic<T>(code: impl FnOnce() -> Result<T>) -> Result<T> {
    match catch_unwind(AssertUnwindSafe(code)) {
        Ok(result) => result,
        Err(payload) => Err(Error::from_panic(payload)),
    }
}

/// Awaits the application's code, and turns a panic into an error.
pub(crate) async fn catch_panic_async<T>(code: impl Future<Output = Result<T>>) -> Result<T> {
    match AssertUnwindSafe(code).catch_unwind().await {
        Ok(result) => result,
        Err(payload) => Err(Error::from_panic(payload)),
    }
}
