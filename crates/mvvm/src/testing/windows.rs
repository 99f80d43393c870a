use std::collections::BTreeMap;
use std::sync::Arc;

use parking_lot::Mutex;

use super::TestView;
use crate::{Result, Root, Windows};

/// [`Windows`] that are only a list.
#[derive(Default, Clone)]
pub struct TestWindows(Arc<Mutex<BTreeMap<String, Root>>>);

impl TestWindows {
    /// The keys of the open windows, sorted.
    pub fn keys(&self) -> Vec<String> {
        self.0.lock().keys().cloned().collect()
    }

    /// Connects a view to a window.
    pub fn view(&self, key: &str) -> TestView {
        TestView::new(self.root(key))
    }

    /// Closes a window as the user would, and returns whether its guards allowed that.
    pub async fn close(&self, key: &str) -> bool {
        let is_allowed = self.root(key).request_close().await;
        let _closed = is_allowed.then(|| self.0.lock().remove(key));
        is_allowed
    }

    fn root(&self, key: &str) -> Root {
        self.0.lock().get(key).cloned().unwrap_or_else(|| panic!("there is no window {key}"))
    }
}

impl Windows for TestWindows {
    fn focus(&self, key: &str) -> bool {
        self.0.lock().contains_key(key)
    }

    fn close(&self, key: &str) {
        let (windows, key) = (self.clone(), key.to_owned());
        tokio::spawn(async move { windows.focus(&key) && Self::close(&windows, &key).await });
    }

    fn open(&self, key: &str, root: Root) -> Result<()> {
        let _replaced = self.0.lock().insert(key.to_owned(), root);
        Ok(())
    }
}
