//! Runs view-models without a window.
//!
//! ```
//! use kartei_mvvm::{ViewModel, testing::TestHost, view_model};
//!
//! #[derive(ViewModel)]
//! struct Counter {
//!     #[observable]
//!     count: u32,
//! }
//!
//! #[view_model]
//! impl Counter {
//!     #[command]
//!     fn add(&mut self, amount: u32) {
//!         self.count += amount;
//!     }
//! }
//!
//! # #[tokio::main] async fn main() {
//! let host = TestHost::new();
//! let counter = host.create(|_| Counter { count: 1 });
//! let view = host.bind(&counter);
//! counter.execute(Counter::ADD, 2).await;
//! assert_eq!(view.get("count"), 3);
//! # }
//! ```
//!
//! - This file has [`TestHost`], and `interaction.rs` has its methods that simulate the user.
//! - `view.rs` has [`TestView`], which simulates the web UI. It applies patches to `replica.rs`.
//! - `windows.rs` has [`TestWindows`], which stands in for the native windows.
//! - `wait.rs` waits for a state, with a timeout.

mod interaction;
mod replica;
mod view;
mod wait;
mod windows;

use std::ops::Deref;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use parking_lot::Mutex;
pub use view::TestView;
pub use windows::TestWindows;

use crate::{Host, ViewModel, Vm};

/// A [`Host`] on the test's runtime.
///
/// A test that expects a failure has to fetch it with [`take_failures`](Self::take_failures). Any
/// failure that is left when the host is dropped fails the test.
pub struct TestHost {
    host: Host,
    failures: Arc<Mutex<Vec<String>>>,
}

impl TestHost {
    /// Creates a host on the current runtime.
    ///
    /// # Panics
    /// Panics if called outside a tokio runtime.
    pub fn new() -> Self {
        let host = Host::new(tokio::runtime::Handle::current());
        let failures = Arc::<Mutex<Vec<String>>>::default();
        let recorded = failures.clone();
        host.on_failure(move |failure| recorded.lock().push(failure.error.to_string()));
        Self { host, failures }
    }

    /// Connects a view to `root`.
    pub fn bind<T: ViewModel>(&self, root: &Vm<T>) -> TestView {
        TestView::new(root.clone().into())
    }

    /// The messages of the failures since the last call.
    pub fn take_failures(&self) -> Vec<String> {
        std::mem::take(&mut self.failures.lock())
    }

    /// Advances the clock of a `#[tokio::test(start_paused = true)]`, and lets the tasks whose
    /// timers expire run.
    pub async fn advance(&self, duration: Duration) {
        tokio::time::sleep(duration).await;
        tokio::task::yield_now().await;
    }
}

impl Default for TestHost {
    fn default() -> Self {
        Self::new()
    }
}

impl Deref for TestHost {
    type Target = Host;

    fn deref(&self) -> &Host {
        &self.host
    }
}

impl Drop for TestHost {
    fn drop(&mut self) {
        let failures = self.take_failures();
        // A second panic would abort the process, and hide why the test failed.
        if !std::thread::panicking() {
            assert!(failures.is_empty(), "unexpected failures: {failures:?}");
        }
    }
}

/// Asserts that the generated file at `path` has the content `fresh`. With the environment variable
/// `UPDATE_BINDINGS` set, it writes the file instead.
#[track_caller]
pub fn assert_current(path: impl AsRef<Path>, fresh: &str) {
    let path = path.as_ref();
    if std::env::var_os("UPDATE_BINDINGS").is_some() {
        std::fs::write(path, fresh).expect("the bindings can be written");
        return;
    }
    let is_current = std::fs::read_to_string(path).is_ok_and(|committed| committed == fresh);
    assert!(is_current, "{} is stale: run this test with UPDATE_BINDINGS=1", path.display());
}
