//! The status of a live table's source, as shown to the user.

use jiff::Timestamp;

use crate::error::{Error, SourceError};

/// The status of one table's source.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct SourceStatus {
    pub activity: Activity,
    /// When this file was last refreshed from the source, by any program.
    pub refreshed: Option<Timestamp>,
    /// Why the last attempt failed.
    pub error: Option<String>,
    /// The warnings of the last refresh.
    pub warnings: Vec<String>,
}

/// What a source's background task is doing or waiting for.
#[derive(Debug, Clone, Default, PartialEq)]
pub enum Activity {
    /// A list waits for its next refresh, or a stream is paused.
    #[default]
    Resting,
    /// The user has yet to agree to contact this address.
    NeedsConsent(String),
    /// The token or key is missing, or the source has refused it.
    NeedsSecret,
    /// A list is being fetched. The number is the progress, from 0 to 1.
    Refreshing(f32),
    /// A stream is being opened, or waits to be opened again.
    Connecting,
    /// A stream is open.
    Listening,
}

impl Activity {
    /// Returns the activity for an error that only the user can resolve. Returns `None` if a retry
    /// may succeed without the user.
    pub(super) fn waiting_for_user(error: &Error) -> Option<Self> {
        match error {
            Error::Source(SourceError::NeedsConsent(url)) => Some(Self::NeedsConsent(url.clone())),
            Error::Source(SourceError::NeedsSecret(_) | SourceError::Unauthorised(_)) => {
                Some(Self::NeedsSecret)
            }
            _ => None,
        }
    }
}
