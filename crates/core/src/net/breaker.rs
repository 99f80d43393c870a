//! A circuit breaker for each origin, so that a failing server is not flooded with requests.
//!
//! After several failures in a row the breaker *opens*: for some time, requests are not sent and
//! fail at once with the last error. After that time, a single further failure opens it again.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use url::{Origin, Url};

use super::host_of;
use crate::error::NetError;

const FAILURES_TO_OPEN: u32 = 5;

#[derive(Default)]
pub(super) struct Breakers {
    by_origin: Mutex<HashMap<Origin, Breaker>>,
}

struct Breaker {
    failures_in_a_row: u32,
    last_error: NetError,
    open_until: Instant,
    /// The end of the wait that the server itself has asked for. Not even the user can cut it
    /// short.
    retry_after: Instant,
}

impl Breakers {
    /// Fails if no request may be sent to `url` at present.
    pub(super) fn check(&self, url: &Url) -> Result<(), NetError> {
        let now = Instant::now();
        let breakers = self.by_origin.lock();
        let Some(breaker) = breakers.get(&url.origin()) else { return Ok(()) };
        if now < breaker.retry_after {
            let wait = breaker.retry_after - now;
            return Err(NetError::AskedToWait { host: host_of(url), wait });
        }
        if now < breaker.open_until {
            return Err(breaker.last_error.clone());
        }
        Ok(())
    }

    /// Records a failed request. If this failure opens the breaker, it stays open for `open_time`.
    pub(super) fn note_failure(&self, url: &Url, error: &NetError, open_time: Duration) {
        let now = Instant::now();
        let mut breakers = self.by_origin.lock();
        let breaker = breakers.entry(url.origin()).or_insert_with(|| Breaker {
            failures_in_a_row: 0,
            last_error: error.clone(),
            open_until: now,
            retry_after: now,
        });

        if let NetError::AskedToWait { wait, .. } = error {
            breaker.retry_after = now + *wait;
            return;
        }
        breaker.failures_in_a_row += 1;
        breaker.last_error = error.clone();
        if breaker.failures_in_a_row >= FAILURES_TO_OPEN {
            breaker.open_until = now + open_time;
        }
    }

    /// Clears an origin's failures and closes its breaker. A wait that the server has asked for
    /// still applies.
    pub(super) fn reset(&self, url: &Url) {
        if let Some(breaker) = self.by_origin.lock().get_mut(&url.origin()) {
            breaker.failures_in_a_row = 0;
            breaker.open_until = Instant::now();
        }
    }
}
