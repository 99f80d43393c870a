//! What a layout's view-model has to do for the page that shows it.

use std::pin::Pin;
use std::sync::Arc;

use kartei_core::{Query, RowId, View};
use kartei_mvvm::{Cx, Execution, Result, ViewModel, Vm};

/// A future that ends when all queued keys have been carried out.
pub(crate) type Typing = Pin<Box<dyn Future<Output = ()> + Send>>;

/// One way to draw a query's result. A layout reads the result from the shared selection, and
/// tells the selection whenever its cursor has moved.
///
/// The methods that have a default matter only to a layout in which the user can type.
pub(crate) trait RecordLayout {
    /// The query that this layout needs for a view. It leaves out what the layout does not draw.
    fn query_for(&self, view: &View) -> Query;

    /// Draws the selection's result, which is new to this layout, and places the cursor.
    fn show(&mut self, placement: Placement) -> Result<()>;

    /// Reads the records in sight again. Their cells have changed, but their order has not.
    fn reload(&mut self) -> Result<()>;

    /// Takes up the selection's view after a change. Returns whether the result has to be shown
    /// anew for that, as it has when a field is hidden.
    fn view_changed(&mut self) -> bool;

    /// Puts the cursor on a record. Returns false if the layout does not show that record.
    fn move_to_record(&mut self, row: RowId) -> bool;

    /// Hides the cursor, since the selection has begun to wait for a record.
    fn hide_cursor(&mut self);

    /// Called when the record that the selection may have been waiting for will not come.
    fn waiting_stopped(&mut self) {}

    /// Called before another layout takes this one's place.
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

/// Where a layout is to put its cursor in a result that it is given.
#[derive(Clone, Copy)]
pub(crate) struct Placement {
    pub(crate) target: CursorTarget,
    /// Whether the result has another filter, order or grouping than the one that the layout shows.
    pub(crate) is_new_query: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum CursorTarget {
    /// The record at this position among the result's rows.
    Place(usize),
    /// The first line of the layout.
    Start,
    /// The line that the cursor is on, whose record may have been deleted.
    SameLine,
    /// No line, since the current record is still awaited or has been filtered out.
    Hidden,
}

/// Leads to a layout of any type, without keeping the layout alive.
#[derive(Clone, Default)]
pub(crate) struct LayoutHandle(Option<Arc<dyn LayoutAccess>>);

impl LayoutHandle {
    pub(crate) fn new<T: RecordLayout + ViewModel>(layout: &Vm<T>) -> Self {
        Self(Some(Arc::new(layout.cx())))
    }

    /// Gives `None` if the layout is gone, which it is only after its page has been dropped.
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
