//! Types for long lists. A plain `Vec` is sent to the view in full at every change; these are not.
//!
//! - `observable.rs` has [`ObservableList`]. A view has all of its items, and is sent only the
//!   edits, which `journal.rs` records.
//! - `virtual_list.rs` has [`VirtualList`]. Each view asks for the range of items that it shows.
//! - `paged.rs` has [`PagedList`]. The view-model chooses a page, and every view gets that page.
//!
//! Virtual and paged lists read their items on demand from a [`ListSource`].

mod journal;
mod observable;
mod paged;
mod virtual_list;

use std::ops::Range;

pub(crate) use journal::JournalEntry;
pub use observable::ObservableList;
pub(crate) use observable::{AnyObservableList, move_within};
pub use paged::{PageTurn, PagedList};
pub(crate) use virtual_list::AnyListSource;
pub use virtual_list::VirtualList;

use crate::Result;

/// The items behind a [`VirtualList`] or [`PagedList`].
///
/// A source is read within a turn, so it must be quick. Do the slow part, such as sorting, in an
/// async command, and then give the list a new source.
pub trait ListSource<T>: Send + Sync + 'static {
    /// How many items there are.
    fn count(&self) -> usize;

    /// The items in `range`, which lies within `0..count`.
    fn items(&self, range: Range<usize>) -> Result<Vec<T>>;
}

impl<T: Clone + Send + Sync + 'static> ListSource<T> for Vec<T> {
    fn count(&self) -> usize {
        self.len()
    }

    fn items(&self, range: Range<usize>) -> Result<Vec<T>> {
        Ok(self[range].to_vec())
    }
}
