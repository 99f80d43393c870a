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
    /// Makes the tab for `key` the active one, first adding it with `build` if there is none.
    pub fn open(&mut self, key: K, build: impl FnOnce() -> P) -> &P {
        let index = self.position(&key).unwrap_or_else(|| {
            self.items.push(Tab { key, page: build() });
            self.items.len() - 1
        });
        self.active = Some(index as u32);
        &self.items[index].page
    }

    /// Makes a tab the active one. Returns whether it exists.
    pub fn select(&mut self, key: &K) -> bool {
        self.position(key).inspect(|&index| self.active = Some(index as u32)).is_some()
    }

    /// Takes a tab out. If it was the active one, its neighbour takes over.
    pub fn close(&mut self, key: &K) -> Option<P> {
        let index = self.position(key)?;
        let closed = self.items.remove(index);
        let last = (self.items.len() as u32).checked_sub(1);
        self.active = self
            .active
            .zip(last)
            .map(|(active, last)| (active - u32::from(active > index as u32)).min(last));
        Some(closed.page)
    }

    /// The key and page of the active tab.
    pub fn active(&self) -> Option<(&K, &P)> {
        self.iter().nth(self.active? as usize)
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
