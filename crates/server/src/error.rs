use std::time::Duration;

use axum::Json;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use kartei_protocol::{Code, REMOTE_NAME_RULE, Refusal, VERSION};

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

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
    #[error("Too many requests. Try again in a moment.")]
    TooMany(Duration),
    #[error("The request is malformed: {0}.")]
    Malformed(String),
    #[error("There is no such route. This server speaks version {VERSION} of Kartei's protocol.")]
    UnknownRoute,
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
}

impl IntoResponse for Error {
    fn into_response(self) -> Response {
        let mut message = self.to_string();
        let (status, code) = match self {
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
                // The cause is the operator's business.
                tracing::error!(error = message, "a request failed");
                message = "The server cannot use its database.".to_owned();
                (StatusCode::SERVICE_UNAVAILABLE, Code::Unavailable)
            }
        };
        let advice = match self {
            Self::Unauthorised => Some([(header::WWW_AUTHENTICATE, "Bearer".to_owned())]),
            Self::TooMany(wait) => Some([(header::RETRY_AFTER, (wait.as_secs() + 1).to_string())]),
            _ => None,
        };
        (status, advice, Json(Refusal { code, message })).into_response()
    }
}
