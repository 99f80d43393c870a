//! A list that is shown one page at a time.

use std::num::NonZeroU32;

use serde::{Deserialize, Serialize};
use specta::Type;

use super::ListSource;
use crate::Result;

/// A list shown one page at a time. Pages count from 1; an empty list is page 0 of 0.
#[derive(Serialize, Type)]
#[serde(rename_all = "camelCase")]
pub struct PagedList<T: 'static> {
    items: Vec<T>,
    page: u32,
    page_count: u32,
    page_size: NonZeroU32,
    #[serde(skip)]
    source: Box<dyn ListSource<T>>,
}

/// A move within a [`PagedList`]. One command with this parameter serves all buttons of a pager.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, Type)]
#[serde(rename_all = "camelCase")]
pub enum PageTurn {
    /// To the first page.
    First,
    /// One page back.
    Previous,
    /// One page forward.
    Next,
    /// To the last page.
    Last,
    /// To this page, or the nearest that exists.
    To(u32),
    /// To another page size. The new page is the one that has the current page's first item.
    Size(NonZeroU32),
}

impl<T> PagedList<T> {
    /// A list that shows the first page of `source`.
    pub fn new(source: impl ListSource<T>, page_size: NonZeroU32) -> Result<Self> {
        let mut list =
            Self { items: Vec::new(), page: 0, page_count: 0, page_size, source: Box::new(source) };
        list.turn(PageTurn::First)?;
        Ok(list)
    }

    /// Shows the items of another source. The page number is kept, or clamped if the source has
    /// fewer pages.
    pub fn set_source(&mut self, source: impl ListSource<T>) -> Result<()> {
        self.source = Box::new(source);
        self.turn(PageTurn::To(self.page))
    }

    /// Moves to another page. On an error the list stays where it was.
    pub fn turn(&mut self, turn: PageTurn) -> Result<()> {
        let page_size = match turn {
            PageTurn::Size(new_size) => new_size,
            _ => self.page_size,
        };
        let items_per_page = page_size.get() as usize;
        let item_count = self.source.count();
        let page_count = u32::try_from(item_count.div_ceil(items_per_page))?;
        // Unlike `clamp`, this also works for an empty list, whose page is 0.
        let page = self.requested_page(turn).max(1).min(page_count);

        let start = page.saturating_sub(1) as usize * items_per_page;
        let end = item_count.min(start + items_per_page);
        self.items = self.source.items(start..end)?;
        self.page = page;
        self.page_count = page_count;
        self.page_size = page_size;
        Ok(())
    }

    /// The page that `turn` asks for, which may not exist.
    fn requested_page(&self, turn: PageTurn) -> u32 {
        match turn {
            PageTurn::First => 1,
            PageTurn::Previous => self.page.saturating_sub(1),
            PageTurn::Next => self.page.saturating_add(1),
            // The caller clamps this to the page count.
            PageTurn::Last => u32::MAX,
            PageTurn::To(page) => page,
            PageTurn::Size(new_size) => {
                let first_item = self.page.saturating_sub(1).saturating_mul(self.page_size.get());
                first_item / new_size + 1
            }
        }
    }

    /// The items of the current page.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    /// The current page.
    pub fn page(&self) -> u32 {
        self.page
    }

    /// How many pages there are.
    pub fn page_count(&self) -> u32 {
        self.page_count
    }
}
