//! Making a [`NetError`] from what the HTTP libraries report.

use std::error::Error;
use std::time::Duration;

use reqwest::StatusCode;
use url::Url;

use super::{host_of, tls};
use crate::error::NetError;

impl NetError {
    pub(crate) fn unreachable(url: &Url, error: &(dyn Error + 'static)) -> Self {
        let cause = match tls::explain(error) {
            Some(explanation) => explanation.to_owned(),
            None => root_cause(error),
        };
        Self::Unreachable { host: host_of(url), cause }
    }

    /// The server has been silent for too long.
    pub(crate) fn silence(url: &Url) -> Self {
        Self::Unreachable { host: host_of(url), cause: "it takes too long to answer".to_owned() }
    }

    pub(crate) fn status(url: &Url, status: StatusCode) -> Self {
        Self::Status { host: host_of(url), status }
    }

    /// How long the server has asked the client to wait. Zero if it has not asked.
    pub(crate) fn requested_wait(&self) -> Duration {
        match self {
            Self::AskedToWait { wait, .. } => *wait,
            _ => Duration::ZERO,
        }
    }
}

/// The message of an error's innermost cause, formatted for use within a sentence. The outer errors
/// only say that a request has failed, and quote its URL.
pub(super) fn root_cause(mut error: &dyn Error) -> String {
    while let Some(cause) = error.source() {
        error = cause;
    }
    let message = error.to_string();
    let without_code = message.split(" (os error").next().unwrap_or_default();
    without_code.trim_end_matches('.').to_lowercase()
}
