//! How long to wait for a server, and between attempts.

use std::time::Duration;

/// A transfer that is slower than this on average counts as stalled.
const MIN_BYTES_PER_SECOND: usize = 8_000;
/// The longest pause between two attempts.
pub(super) const MAX_PAUSE: Duration = Duration::from_secs(30);
/// Caps the backoff exponent, so that the factor cannot overflow.
const MAX_DOUBLINGS: u32 = 16;

/// The timeouts and pauses of an [`Http`](super::Http) client.
#[derive(Debug, Clone, Copy)]
pub struct RetryPolicy {
    /// How long a server may be silent.
    pub silence: Duration,
    /// How often a request is repeated after its first attempt.
    pub retries: u32,
    /// The pause after a first failure, which doubles with each further one.
    pub pause: Duration,
    /// How long a circuit breaker stays open. Sync also uses it as its polling interval.
    pub rest: Duration,
}

impl Default for RetryPolicy {
    fn default() -> Self {
        Self {
            silence: Duration::from_secs(30),
            retries: 3,
            pause: Duration::from_millis(400),
            rest: Duration::from_secs(5),
        }
    }
}

impl RetryPolicy {
    /// The pause before the next attempt. It is shortened by up to half at random, so that clients
    /// that failed together do not retry together.
    pub(crate) fn backoff(self, earlier_failures: u32) -> Duration {
        let factor = 1 << earlier_failures.min(MAX_DOUBLINGS);
        let pause = self.pause.saturating_mul(factor).min(MAX_PAUSE);
        let jitter = 0.5 + fastrand::f32() / 2.0;
        pause.mul_f32(jitter)
    }

    /// How long it may take to send or receive this many bytes.
    pub(super) fn transfer_timeout(self, bytes: usize) -> Duration {
        self.silence + Duration::from_secs((bytes / MIN_BYTES_PER_SECOND) as u64)
    }
}
