//! Tabs: pages side by side, of which one is active.

use serde::Serialize;
use specta::Type;

/// Pages side by side, at most one for each key. `P` is a [`Vm`](crate::Vm), or an enum of them.
#[derive(Serialize, Type)]
pub struct Tabs<K, P> {
    items: Vec<Tab<K, P>>,
    active: Option<u32>,
}

#[derive(Serialize, Type)]
struct Tab<K, P> {
    key: K,
    page: P,
}

impl<K: PartialEq, P> Tabs<K, P> {
    /// Activates the tab for `key`, and returns its page. If there is no such tab, it is added
    /// first, with the page from `build`.
    pub fn open(&mut self, key: K, build: impl FnOnce() -> P) -> &P {
        let index = match self.position(&key) {
            Some(existing) => existing,
            None => {
                self.items.push(Tab { key, page: build() });
                self.items.len() - 1
            }
        };
        self.active = Some(index as u32);
        &self.items[index].page
    }

    /// Activates the tab for `key`. Returns whether there is such a tab.
    pub fn select(&mut self, key: &K) -> bool {
        let Some(index) = self.position(key) else {
            return false;
        };
        self.active = Some(index as u32);
        true
    }

    /// Removes the tab for `key`, and returns its page. If the tab was active, the next tab becomes
    /// active, or else the previous tab.
    pub fn close(&mut self, key: &K) -> Option<P> {
        let index = self.position(key)?;
        let closed = self.items.remove(index);

        if self.items.is_empty() {
            self.active = None;
        } else if let Some(active) = &mut self.active {
            // The active tab has shifted left, or it was the last tab and has been closed.
            let has_shifted = *active as usize > index;
            let is_past_the_end = *active as usize == self.items.len();
            if has_shifted || is_past_the_end {
                *active -= 1;
            }
        }
        Some(closed.page)
    }

    /// The key and page of the active tab.
    pub fn active(&self) -> Option<(&K, &P)> {
        let index = self.active?;
        self.iter().nth(index as usize)
    }

    /// Each tab's key and page, in order.
    pub fn iter(&self) -> impl Iterator<Item = (&K, &P)> {
        self.items.iter().map(|tab| (&tab.key, &tab.page))
    }

    fn position(&self, key: &K) -> Option<usize> {
        self.items.iter().position(|tab| tab.key == *key)
    }
}

impl<K, P> Default for Tabs<K, P> {
    fn default() -> Self {
        Self { items: Vec::new(), active: None }
    }
}
