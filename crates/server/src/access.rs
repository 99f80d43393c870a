//! Who may do what, and how often.

use std::num::NonZeroU32;
use std::sync::Arc;

use axum::extract::{FromRequestParts, Path};
use axum::http::header::AUTHORIZATION;
use axum::http::request::Parts;
use governor::clock::Clock;
use governor::{DefaultKeyedRateLimiter, Quota, RateLimiter};

use crate::Server;
use crate::error::{Error, Result};
use crate::store::Token;

/// Counts requests by token. All that have no valid one share an allowance, which starves no user.
pub(crate) struct Gate(DefaultKeyedRateLimiter<Option<String>>);

impl Gate {
    pub(crate) fn new(rate: NonZeroU32) -> Self {
        Self(RateLimiter::keyed(Quota::per_second(rate)))
    }

    fn admit(&self, token: Option<&Token>) -> Result<()> {
        self.0
            .check_key(&token.map(|token| token.id.clone()))
            .map_err(|refusal| Error::TooMany(refusal.wait_time_from(self.0.clock().now())))
    }
}

/// A request's token, which is valid for the remote in its path. No body has been read yet.
pub(crate) struct Access(pub(crate) Token);

impl FromRequestParts<Arc<Server>> for Access {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, server: &Arc<Server>) -> Result<Self> {
        let Path(remote) =
            Path::<String>::from_request_parts(parts, server).await.map_err(Error::malformed)?;
        let token = match bearer(parts) {
            Some(secret) => {
                server.store.find_token(secret).await?.filter(|token| token.remote == remote)
            }
            None => None,
        };
        server.gate.admit(token.as_ref())?;
        token.map(Self).ok_or(Error::Unauthorised)
    }
}

fn bearer(parts: &Parts) -> Option<&str> {
    let (scheme, secret) = parts.headers.get(AUTHORIZATION)?.to_str().ok()?.split_once(' ')?;
    scheme.eq_ignore_ascii_case("bearer").then_some(secret.trim())
}
