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

/// A move within a [`PagedList`]. A command that takes one gives a view the whole pager.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, Type)]
#[serde(rename_all = "camelCase")]
pub enum PageTurn {
    /// To the first page.
    First,
    /// One page back.
    Previous,
    /// One page on.
    Next,
    /// To the last page.
    Last,
    /// To this page, or the nearest that exists.
    To(u32),
    /// To another page size, keeping the first item in sight.
    Size(NonZeroU32),
}

impl<T> PagedList<T> {
    /// The first page of `source`.
    pub fn new(source: impl ListSource<T>, page_size: NonZeroU32) -> Result<Self> {
        let mut list =
            Self { items: Vec::new(), page: 0, page_count: 0, page_size, source: Box::new(source) };
        list.turn(PageTurn::First)?;
        Ok(list)
    }

    /// Shows other items, on the same page if they have it.
    pub fn set_source(&mut self, source: impl ListSource<T>) -> Result<()> {
        self.source = Box::new(source);
        self.turn(PageTurn::To(self.page))
    }

    /// Moves to another page. On an error the list stays where it was.
    pub fn turn(&mut self, turn: PageTurn) -> Result<()> {
        let (wanted, page_size) = match turn {
            PageTurn::First => (1, self.page_size),
            PageTurn::Previous => (self.page.saturating_sub(1), self.page_size),
            PageTurn::Next => (self.page.saturating_add(1), self.page_size),
            PageTurn::Last => (u32::MAX, self.page_size),
            PageTurn::To(page) => (page, self.page_size),
            PageTurn::Size(size) => {
                let first_item = self.page.saturating_sub(1).saturating_mul(self.page_size.get());
                (first_item / size + 1, size)
            }
        };
        let (count, size) = (self.source.count(), page_size.get() as usize);
        let page_count = u32::try_from(count.div_ceil(size))?;
        let page = wanted.max(1).min(page_count);
        let start = page.saturating_sub(1) as usize * size;
        self.items = self.source.items(start..count.min(start + size))?;
        (self.page, self.page_count, self.page_size) = (page, page_count, page_size);
        Ok(())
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
