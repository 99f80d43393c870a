use std::any::Any;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};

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

    pub(crate) fn from_panic(payload: Box<dyn Any + Send>) -> Self {
        let text = payload
            .downcast_ref::<String>()
            .map(String::as_str)
            .or_else(|| payload.downcast_ref::<&str>().copied());
        Self::message(format!("Internal error: {}", text.unwrap_or("a panic")))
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

/// The run was cancelled or superseded, or its view-model is gone.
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
    /// The command or property that failed; none for a background task.
    pub member: Option<&'static str>,
    /// What went wrong.
    pub error: Error,
}

impl Failure {
    pub(crate) fn of<T: crate::ViewModel>(member: &'static str, error: Error) -> Self {
        Self { view_model: T::class().name, member: Some(member), error }
    }
}

/// Runs the application's code, turning a panic into an error.
pub(crate) fn catch<T>(code: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(code)).unwrap_or_else(|panic| Err(Error::from_panic(panic)))
}

pub(crate) async fn catch_async<T>(code: impl Future<Output = Result<T>>) -> Result<T> {
    futures_util::FutureExt::catch_unwind(AssertUnwindSafe(code))
        .await
        .unwrap_or_else(|panic| Err(Error::from_panic(panic)))
}
