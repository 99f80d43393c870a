//! Why a request over the network fails.

use std::time::Duration;

use reqwest::StatusCode;

#[derive(Debug, Clone, thiserror::Error)]
pub enum NetError {
    #[error("The address has to start with {}://, followed by a host.", .0.join(":// or "))]
    BadAddress(&'static [&'static str]),
    #[error(
        "The address has a name or password in it, which would be stored in the database. Take that out."
    )]
    PasswordInAddress,
    #[error("Others could read the token on its way to {0}. Use https, or allow plain http.")]
    PlainHttp(String),
    #[error("A token has only letters, digits and punctuation, and is not blank.")]
    BadSecret,
    #[error("{host} cannot be reached: {cause}.")]
    Unreachable { host: String, cause: String },
    #[error("The reply of {0} was cut off.")]
    CutOff(String),
    #[error("{host} has answered “{status}”.")]
    Status { host: String, status: StatusCode },
    #[error("{host} has asked to be left alone for {} seconds.", wait.as_secs().max(1))]
    AskedToWait { host: String, wait: Duration },
    #[error("{host} has sent more than {} MB, which is the limit.", limit >> 20)]
    TooLarge { host: String, limit: usize },
    #[error("The network cannot be used: {0}.")]
    NoClient(String),
}

impl NetError {
    /// Whether the same request may succeed later.
    pub fn is_temporary(&self) -> bool {
        match self {
            Self::Unreachable { .. } | Self::CutOff(_) | Self::AskedToWait { .. } => true,
            Self::Status { status, .. } => is_temporary_status(*status),
            _ => false,
        }
    }
}

/// Whether a request that was answered with `status` may succeed when it is repeated.
pub(crate) fn is_temporary_status(status: StatusCode) -> bool {
    matches!(status.as_u16(), 408 | 429 | 500 | 502 | 503 | 504)
}
