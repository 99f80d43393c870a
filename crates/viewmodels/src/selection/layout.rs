//! The interface between a table's page and its layouts.

use std::pin::Pin;
use std::sync::Arc;

use kartei_core::{Query, RowId, View};
use kartei_mvvm::{Cx, Execution, Result, ViewModel, Vm};

/// A future that completes when all queued keys have been replayed.
pub(crate) type Typing = Pin<Box<dyn Future<Output = ()> + Send>>;

/// One way to draw a query's result. A layout reads the result from the shared selection, and
/// updates the selection whenever its cursor moves.
///
/// The methods that have a default matter only to a layout in which the user can type.
pub(crate) trait RecordLayout {
    /// The query that this layout needs for a view. It leaves out what the layout does not draw.
    fn query_for(&self, view: &View) -> Query;

    /// Draws the selection's result, which is new to this layout, and places the cursor.
    fn show(&mut self, placement: Placement) -> Result<()>;

    /// Reloads the visible records. Their cells have changed, but their order has not.
    fn reload(&mut self) -> Result<()>;

    /// Called after the selection's view has changed. Returns whether the result has to be shown
    /// again, for example because a field was hidden.
    fn apply_view_change(&mut self) -> bool;

    /// Puts the cursor on a record. Returns false if the layout does not show that record.
    fn move_to_record(&mut self, row: RowId) -> bool;

    /// Hides the cursor, since the selection has begun to wait for a record.
    fn hide_cursor(&mut self);

    /// Called when the awaited record will not appear. May also be called when no record is
    /// awaited.
    fn waiting_stopped(&mut self) {}

    /// Called before the page switches to another layout.
    fn leave(&mut self) {}

    /// Whether the user is typing into a cell.
    fn is_editing(&self) -> bool {
        false
    }

    /// Saves what is being typed, or queues it if its record is still being added.
    fn commit_draft(&mut self) {}

    /// Whether keys are queued for the record that the selection is waiting for.
    fn has_queued_keys(&self) -> bool {
        false
    }

    fn wait_for_queued_keys(&self) -> Typing {
        Box::pin(std::future::ready(()))
    }

    /// Adds a blank record for the user to type into. `None` if new records need the form.
    fn add_record_in_place(&self) -> Option<Execution<()>> {
        None
    }
}

/// Where a layout should put its cursor in a new result.
#[derive(Clone, Copy)]
pub(crate) struct Placement {
    pub(crate) target: CursorTarget,
    /// Whether the new result differs from the previous one in its filter, order or grouping.
    pub(crate) is_new_query: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum CursorTarget {
    /// The record at this index in the result's rows.
    Place(usize),
    /// The first line of the layout.
    Start,
    /// The line that the cursor is on, whose record may have been deleted.
    SameLine,
    /// No line, since the current record is still awaited or has been filtered out.
    Hidden,
}

/// A weak, type-erased handle to a layout.
#[derive(Clone, Default)]
pub(crate) struct LayoutHandle(Option<Arc<dyn LayoutAccess>>);

impl LayoutHandle {
    pub(crate) fn new<T: RecordLayout + ViewModel>(layout: &Vm<T>) -> Self {
        Self(Some(Arc::new(layout.cx())))
    }

    /// Calls `update` on the layout. Returns `None` if the handle is empty or the layout has been
    /// dropped, which happens only after its page has been dropped.
    pub(crate) fn update<R>(&self, update: impl FnOnce(&mut dyn RecordLayout) -> R) -> Option<R> {
        let mut result = None;
        self.0.as_ref()?.with_layout(Box::new(|layout| result = Some(update(layout))));
        result
    }
}

type LayoutUpdate<'a> = Box<dyn FnOnce(&mut dyn RecordLayout) + 'a>;

/// A layout's `Cx` with its type erased.
trait LayoutAccess: Send + Sync {
    fn with_layout(&self, update: LayoutUpdate<'_>);
}

impl<T: RecordLayout + ViewModel> LayoutAccess for Cx<T> {
    fn with_layout(&self, update: LayoutUpdate<'_>) {
        // A layout that is gone has nothing to update.
        self.update(|layout| update(layout)).ok();
    }
}
