//! Checks the token of a request before its handler runs.

use std::sync::Arc;

use axum::extract::{FromRequestParts, Path};
use axum::http::header::AUTHORIZATION;
use axum::http::request::Parts;

use crate::ServerState;
use crate::error::{Error, Result};
use crate::store::{Store, Token};

/// An extractor for the request's token. It rejects the request unless the token is valid for the
/// remote in the path and is within its rate limit.
///
/// The check needs only the headers, so the server never reads the body of a rejected request.
pub(super) struct Authorised(pub(super) Token);

impl FromRequestParts<Arc<ServerState>> for Authorised {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, server: &Arc<ServerState>) -> Result<Self> {
        let Path(remote) =
            Path::<String>::from_request_parts(parts, server).await.map_err(Error::malformed)?;
        let token = find_valid_token(&server.store, parts, &remote).await?;

        // A request without a valid token is counted too.
        server.rate_limiter.count_request(token.as_ref())?;

        match token {
            Some(token) => Ok(Self(token)),
            None => Err(Error::Unauthorised),
        }
    }
}

/// Returns the request's token, if it exists in the store and belongs to `remote`.
async fn find_valid_token(store: &Store, parts: &Parts, remote: &str) -> Result<Option<Token>> {
    let Some(secret) = bearer_secret(parts) else {
        return Ok(None);
    };
    let token = store.find_token(secret).await?;
    Ok(token.filter(|token| token.remote == remote))
}

/// The `SECRET` of a header `Authorization: Bearer SECRET`.
fn bearer_secret(parts: &Parts) -> Option<&str> {
    let header = parts.headers.get(AUTHORIZATION)?.to_str().ok()?;
    let (scheme, secret) = header.split_once(' ')?;
    if !scheme.eq_ignore_ascii_case("bearer") {
        return None;
    }
    Some(secret.trim())
}
