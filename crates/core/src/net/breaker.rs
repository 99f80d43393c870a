//! A circuit breaker for each origin, so that a server in trouble is not asked again and again.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use url::{Origin, Url};

use super::host_of;
use crate::error::NetError;

const FAILURES_TO_OPEN: u32 = 5;

#[derive(Default)]
pub(super) struct Breakers(Mutex<HashMap<Origin, Breaker>>);

struct Breaker {
    /// In a row. After a rest, one more opens it again.
    failures: u32,
    last_error: NetError,
    open_until: Instant,
    /// What the server itself has asked for, which no user overrides.
    quiet_until: Instant,
}

impl Breakers {
    pub(super) fn check(&self, url: &Url) -> Result<(), NetError> {
        let now = Instant::now();
        match self.0.lock().get(&url.origin()) {
            Some(breaker) if now < breaker.quiet_until => {
                Err(NetError::AskedToWait { host: host_of(url), wait: breaker.quiet_until - now })
            }
            Some(breaker) if now < breaker.open_until => Err(breaker.last_error.clone()),
            _ => Ok(()),
        }
    }

    pub(super) fn note_failure(&self, url: &Url, error: &NetError, rest: Duration) {
        let (mut breakers, now) = (self.0.lock(), Instant::now());
        let fresh = || Breaker {
            failures: 0,
            last_error: error.clone(),
            open_until: now,
            quiet_until: now,
        };
        let breaker = breakers.entry(url.origin()).or_insert_with(fresh);
        if let NetError::AskedToWait { wait, .. } = error {
            breaker.quiet_until = now + *wait;
            return;
        }
        (breaker.failures, breaker.last_error) = (breaker.failures + 1, error.clone());
        if breaker.failures >= FAILURES_TO_OPEN {
            breaker.open_until = now + rest;
        }
    }

    pub(super) fn close(&self, url: &Url) {
        if let Some(breaker) = self.0.lock().get_mut(&url.origin()) {
            (breaker.failures, breaker.open_until) = (0, Instant::now());
        }
    }
}
