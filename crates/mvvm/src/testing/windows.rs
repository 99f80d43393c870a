//! A stand-in for the native windows.

use std::collections::BTreeMap;
use std::sync::Arc;

use parking_lot::Mutex;

use super::TestView;
use crate::{Result, Root, Windows};

/// A [`Windows`] service that opens nothing on screen, and only keeps each window's root.
#[derive(Default, Clone)]
pub struct TestWindows {
    /// A root is never dropped while this is locked, because a view-model's `Drop` may use windows.
    roots: Arc<Mutex<BTreeMap<String, Root>>>,
}

impl TestWindows {
    /// The keys of the open windows, sorted.
    pub fn keys(&self) -> Vec<String> {
        self.roots.lock().keys().cloned().collect()
    }

    /// Connects a view to a window.
    pub fn view(&self, key: &str) -> TestView {
        TestView::new(self.root(key))
    }

    /// Closes a window as the user would, and returns whether its guards allowed that.
    pub async fn close(&self, key: &str) -> bool {
        let is_allowed = self.root(key).request_close().await;
        if is_allowed {
            // Binding the root to a variable delays its drop until the lock has been released.
            let _closed = self.roots.lock().remove(key);
        }
        is_allowed
    }

    fn root(&self, key: &str) -> Root {
        self.roots.lock().get(key).cloned().unwrap_or_else(|| panic!("there is no window {key}"))
    }
}

impl Windows for TestWindows {
    fn focus(&self, key: &str) -> bool {
        self.roots.lock().contains_key(key)
    }

    fn close(&self, key: &str) {
        let windows = self.clone();
        let key = key.to_owned();
        tokio::spawn(async move {
            let is_open = windows.roots.lock().contains_key(&key);
            if is_open {
                // This calls the async `close` of `TestWindows` itself, not this trait method.
                TestWindows::close(&windows, &key).await;
            }
        });
    }

    fn open(&self, key: &str, root: Root) -> Result<()> {
        // Binding the old root to a variable delays its drop until the lock has been released.
        let _replaced = self.roots.lock().insert(key.to_owned(), root);
        Ok(())
    }
}
