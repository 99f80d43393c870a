//! Extends core's error messages with hints for the command line.

use kartei_core::{Error, ImportError, NetError, SourceError};

use crate::source::TOKEN_VARIABLE;

/// Returns the error's text, followed by the flag or variable that would help, if any.
pub(crate) fn explain(error: &anyhow::Error) -> String {
    match error.downcast_ref() {
        Some(Error::Source(SourceError::NeedsConsent(_))) => {
            format!("{error} To do so, add --allow.")
        }
        Some(Error::Source(SourceError::NeedsSecret(_) | SourceError::Unauthorised(_))) => {
            format!("{error} It is taken from {TOKEN_VARIABLE}.")
        }
        Some(Error::Net(NetError::PlainHttp(_))) => {
            format!("{error} The flag for that is --allow-http.")
        }
        Some(Error::Import { cause: ImportError::Undecodable { .. }, .. }) => {
            format!(
                "{error} Use --encoding, or --keep-bad-bytes to import it with those cells flagged."
            )
        }
        _ => error.to_string(),
    }
}
