use reqwest::StatusCode;

use crate::error::NetError;

impl NetError {
    pub(crate) fn unreachable(url: &url::Url, error: &(dyn std::error::Error + 'static)) -> Self {
        let cause = super::tls::explain(error).map_or_else(|| root_cause(error), str::to_owned);
        Self::Unreachable { host: super::host_of(url), cause }
    }

    pub(crate) fn silence(url: &url::Url) -> Self {
        Self::Unreachable {
            host: super::host_of(url),
            cause: "it takes too long to answer".to_owned(),
        }
    }

    pub(crate) fn status(url: &url::Url, status: StatusCode) -> Self {
        Self::Status { host: super::host_of(url), status }
    }
}

/// The outer layers only say that a request has failed, and quote its URL.
pub(super) fn root_cause(error: &dyn std::error::Error) -> String {
    let cause = std::iter::successors(Some(error), |error| error.source())
        .last()
        .unwrap_or(error)
        .to_string();
    cause.split(" (os error").next().unwrap_or_default().trim_end_matches('.').to_lowercase()
}
