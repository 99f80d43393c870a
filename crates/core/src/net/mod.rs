//! What sync and live tables share to reach a server: the HTTP client, secrets, and the user's consent.
//!
//! - `http`: the client, which repeats a request that has failed for a temporary reason.
//! - `retry`, `breaker`: how long it waits before that, and when it leaves a failing server alone.
//! - `address`: reads a server's address, and tells whether it is safe to send a secret there.
//! - `secrets`: tokens and API keys.
//! - `consents`: the addresses that the user has agreed to contact.
//! - `error`, `tls`: put a failure into words for the user.

mod address;
mod breaker;
mod consents;
mod error;
mod http;
mod retry;
mod secrets;
mod tls;

pub(crate) use self::address::{host_of, is_exposed, parse_address};
pub use self::consents::Consents;
pub use self::http::Http;
pub(crate) use self::http::{EVENT_STREAM, Reply, Request, is_event_stream};
pub use self::retry::RetryPolicy;
pub use self::secrets::{Keychain, Secret, Secrets};

/// All that it takes to reach servers. A program has one, which its clones share.
#[derive(Clone)]
pub struct Network {
    pub http: Http,
    pub secrets: Secrets,
    pub consents: Consents,
}
