//! Limits how many requests a second each token may make.

use std::num::NonZeroU32;

use governor::clock::Clock;
use governor::{DefaultKeyedRateLimiter, Quota, RateLimiter};

use crate::error::{Error, Result};
use crate::store::Token;

/// Gives each token a quota of requests.
///
/// All requests without a valid token share one separate quota, so a flood of them cannot lock out
/// a real user.
pub(crate) struct TokenRateLimiter {
    /// The key is a token's id, or `None` for the shared quota.
    limiter: DefaultKeyedRateLimiter<Option<String>>,
}

impl TokenRateLimiter {
    pub(crate) fn new(requests_per_second: NonZeroU32) -> Self {
        Self { limiter: RateLimiter::keyed(Quota::per_second(requests_per_second)) }
    }

    /// Counts one request, or fails with [`Error::TooMany`] if the quota is used up.
    pub(crate) fn count_request(&self, token: Option<&Token>) -> Result<()> {
        let token_id = token.map(|token| token.id.clone());
        if let Err(refusal) = self.limiter.check_key(&token_id) {
            let retry_after = refusal.wait_time_from(self.limiter.clock().now());
            return Err(Error::TooMany(retry_after));
        }
        Ok(())
    }
}
