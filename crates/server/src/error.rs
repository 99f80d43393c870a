//! What can go wrong in the server, and the HTTP response for each case.

use std::time::Duration;

use axum::Json;
use axum::http::{HeaderName, StatusCode, header};
use axum::response::{IntoResponse, Response};
use kartei_protocol::{Code, REMOTE_NAME_RULE, Refusal, VERSION};

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a request or a `kartei-server` command failed.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("The token is missing, wrong, revoked, or for another remote.")]
    Unauthorised,
    #[error("This token may only read.")]
    ReadOnly,
    #[error("Others have changed the same data meanwhile. Pull first.")]
    Behind,
    #[error("The cursor is not of this remote's log. Start again from the beginning.")]
    Diverged,
    #[error("The server takes at most {0} bytes at once.")]
    TooLarge(usize),
    /// The token has exceeded its rate limit, and has to wait for this long.
    #[error("Too many requests. Try again in a moment.")]
    TooMany(Duration),
    #[error("The request is malformed: {0}.")]
    Malformed(String),
    #[error("There is no such route. This server speaks version {VERSION} of Kartei's protocol.")]
    UnknownRoute,
    /// The name for a new remote is not valid.
    #[error("{REMOTE_NAME_RULE}")]
    BadName,
    #[error("There is no token {0}. `kartei-server token list` shows them.")]
    UnknownToken(String),
    #[error("The system gives no random numbers: {0}.")]
    Random(#[from] getrandom::Error),
    #[error("The server's database has failed: {0}")]
    Database(#[from] sea_orm::DbErr),
    #[error("The server's database is damaged: {0}.")]
    Damaged(String),
}

impl Error {
    pub(crate) fn damaged(cause: impl ToString) -> Self {
        Self::Damaged(cause.to_string())
    }

    pub(crate) fn malformed(cause: impl ToString) -> Self {
        Self::Malformed(cause.to_string())
    }

    fn status_and_code(&self) -> (StatusCode, Code) {
        match self {
            Self::Unauthorised => (StatusCode::UNAUTHORIZED, Code::Unauthorised),
            Self::ReadOnly => (StatusCode::FORBIDDEN, Code::ReadOnly),
            Self::Behind => (StatusCode::CONFLICT, Code::Behind),
            Self::Diverged => (StatusCode::CONFLICT, Code::Diverged),
            Self::TooLarge(_) => (StatusCode::PAYLOAD_TOO_LARGE, Code::TooLarge),
            Self::TooMany(_) => (StatusCode::TOO_MANY_REQUESTS, Code::TooMany),
            Self::Malformed(_) | Self::BadName => (StatusCode::BAD_REQUEST, Code::Malformed),
            Self::UnknownRoute | Self::UnknownToken(_) => {
                (StatusCode::NOT_FOUND, Code::UnknownRoute)
            }
            Self::Random(_) | Self::Database(_) | Self::Damaged(_) => {
                (StatusCode::SERVICE_UNAVAILABLE, Code::Unavailable)
            }
        }
    }

    /// The header that tells the client how to authenticate, or when to try again.
    fn response_header(&self) -> Option<[(HeaderName, String); 1]> {
        match self {
            Self::Unauthorised => Some([(header::WWW_AUTHENTICATE, "Bearer".to_owned())]),
            Self::TooMany(wait) => {
                let seconds_rounded_up = wait.as_secs() + 1;
                Some([(header::RETRY_AFTER, seconds_rounded_up.to_string())])
            }
            _ => None,
        }
    }
}

impl IntoResponse for Error {
    fn into_response(self) -> Response {
        let (status, code) = self.status_and_code();
        let message = if code == Code::Unavailable {
            // The cause of an internal failure goes to the operator's log, and not to the client.
            tracing::error!(error = self.to_string(), "a request failed");
            "The server cannot use its database.".to_owned()
        } else {
            self.to_string()
        };
        (status, self.response_header(), Json(Refusal { code, message })).into_response()
    }
}
