//! How the page and its commands move the cursor of whichever layout is shown.
//!
//! A layout updates the selection from within its own methods, so the selection must not be
//! borrowed while a layout is called. These functions therefore take a handle and not `&mut self`.
//!
//! A record that is being added, or that the filter hides, has no line to go to. The selection then
//! *waits*: the cursor is hidden, so that typing cannot change another record, and the page runs
//! the query again with that record forced into the result.

use std::sync::Arc;

use kartei_core::{FieldId, Query, RowId, View};
use kartei_mvvm::{Result, Vm};

use super::layout::{CursorTarget, LayoutHandle, Placement, RecordLayout};
use super::model::{RecordSelection, Selected};
use crate::query::QueryResult;

impl RecordSelection {
    /// Switches to another layout, and shows the result in it. The cursor stays on the current
    /// record.
    pub(crate) fn set_layout(selection: &Vm<Self>, layout: LayoutHandle) -> Result<()> {
        with_layout(selection, |old_layout| old_layout.leave());
        let target = selection.update(|selection| {
            let target = selection.target_in_other_layout();
            selection.selected = Selected::default();
            selection.layout = layout;
            target
        });
        show_in_layout(selection, Placement { target, is_new_query: false })
    }

    /// Applies the parts of `view` that need no query. Returns whether the query has to run again.
    pub(crate) fn set_view(selection: &Vm<Self>, view: View) -> bool {
        let had_outdated_result = selection.read(Self::is_result_outdated);
        let query = with_layout(selection, |layout| layout.query_for(&view));
        selection.update(|selection| {
            selection.view = view;
            selection.wanted_query = query.unwrap_or_default();
        });

        let must_show_again =
            with_layout(selection, |layout| layout.apply_view_change()) == Some(true);
        must_show_again || had_outdated_result || selection.read(Self::is_result_outdated)
    }

    /// Shows a new result. If the query is unchanged, the cursor stays on its record. If the query
    /// has changed, the cursor goes to the start, unless the record is being edited or awaited, or
    /// `is_form_shown` is set.
    pub(crate) fn show_result(
        selection: &Vm<Self>,
        result: QueryResult,
        is_form_shown: bool,
    ) -> Result<()> {
        let is_new_query = selection.read(|old| queries_differ(&old.query_result, &result));
        let is_waiting = selection.read(Self::is_waiting);
        let is_editing = with_layout(selection, |layout| layout.is_editing()) == Some(true);
        let follows_record = !is_new_query || is_form_shown || is_waiting || is_editing;
        let followed_row = if follows_record { selection.read(Self::current) } else { None };

        let fallback = if is_new_query { CursorTarget::Start } else { CursorTarget::SameLine };
        let target = match followed_row {
            None if is_waiting => CursorTarget::Hidden,
            None => fallback,
            Some(row) => match result.place_of(row) {
                Some(place) => CursorTarget::Place(place),
                None if result.record(row)?.is_deleted => {
                    Self::stop_waiting(selection);
                    fallback
                }
                None if is_waiting || is_form_shown => CursorTarget::Hidden,
                None => fallback,
            },
        };

        selection.update(|selection| {
            selection.query_result = Arc::new(result);
            selection.selected = Selected::default();
        });
        show_in_layout(selection, Placement { target, is_new_query })
    }

    /// Puts the cursor on a record. The query runs again to include it, even if it does not match.
    pub(crate) fn go_to(selection: &Vm<Self>, row: RowId, field: Option<FieldId>) {
        Self::commit_draft(selection);
        // The queued keys belong to the record that is already awaited, so keep waiting for that
        // one.
        if Self::has_queued_keys(selection) {
            return;
        }
        selection.update(|selection| {
            selection.start_waiting(field);
            selection.current = Some(row);
        });
        with_layout(selection, |layout| layout.hide_cursor());
        selection.read(Self::ask_for_query);
    }

    /// Returns to the record that was current before. If that is not shown, the cursor is hidden.
    pub(crate) fn go_back_to(selection: &Vm<Self>, row: Option<RowId>) {
        if let Some(row) = row
            && with_layout(selection, |layout| layout.move_to_record(row)) == Some(true)
        {
            return;
        }
        Self::suspend_cursor(selection);
        selection.update(|selection| selection.current = row);
        Self::stop_waiting(selection);
    }

    /// Hides the cursor until [`resume_cursor`](Self::resume_cursor) supplies the record to move
    /// to.
    pub(crate) fn suspend_cursor(selection: &Vm<Self>) {
        Self::commit_draft(selection);
        selection.update(|selection| selection.start_waiting(None));
        with_layout(selection, |layout| layout.hide_cursor());
    }

    /// Sets the awaited record. `None` means that adding the record has failed. Does nothing if the
    /// user has moved the cursor since it was suspended.
    pub(crate) fn resume_cursor(selection: &Vm<Self>, row: Option<RowId>) {
        let is_waiting = selection.update(|selection| {
            if selection.is_waiting {
                selection.current = row;
            }
            selection.is_waiting
        });
        if !is_waiting {
            return;
        }
        if row.is_none() {
            Self::stop_waiting(selection);
        }
        selection.read(Self::ask_for_query);
    }

    /// Stops waiting, because the awaited record will not appear.
    pub(crate) fn stop_waiting(selection: &Vm<Self>) {
        selection.update(|selection| selection.is_waiting = false);
        with_layout(selection, |layout| layout.waiting_stopped());
    }

    /// Disables edits, because the user intends further keys and pastes for the next page.
    pub(crate) fn begin_leaving(selection: &Vm<Self>) {
        selection.update(|selection| selection.is_leaving = true);
        Self::stop_waiting(selection);
    }

    pub(crate) fn end_leaving(selection: &Vm<Self>) {
        selection.update(|selection| selection.is_leaving = false);
        Self::stop_waiting(selection);
    }

    /// Saves what is being typed in the layout, without waiting for the write.
    pub(crate) fn commit_draft(selection: &Vm<Self>) {
        with_layout(selection, |layout| layout.commit_draft());
    }

    pub(crate) fn has_queued_keys(selection: &Vm<Self>) -> bool {
        with_layout(selection, |layout| layout.has_queued_keys()) == Some(true)
    }

    /// Waits until everything typed in the layout has been submitted for saving.
    pub(crate) async fn finish_typing(selection: &Vm<Self>) {
        Self::commit_draft(selection);
        if let Some(typing) = with_layout(selection, |layout| layout.wait_for_queued_keys()) {
            typing.await;
        }
        Self::commit_draft(selection);
    }

    fn target_in_other_layout(&self) -> CursorTarget {
        if self.is_waiting {
            return CursorTarget::Hidden;
        }
        let Some(row) = self.current else { return CursorTarget::Start };
        match self.query_result.place_of(row) {
            Some(place) => CursorTarget::Place(place),
            None => CursorTarget::Hidden,
        }
    }

    fn ask_for_query(&self) {
        (self.callbacks.needs_query)();
    }
}

fn with_layout<R>(
    selection: &Vm<RecordSelection>,
    update: impl FnOnce(&mut dyn RecordLayout) -> R,
) -> Option<R> {
    selection.read(RecordSelection::layout).update(update)
}

fn show_in_layout(selection: &Vm<RecordSelection>, placement: Placement) -> Result<()> {
    with_layout(selection, |layout| layout.show(placement)).unwrap_or(Ok(()))
}

/// Whether two results differ in their filter, order or grouping. Totals do not move any record.
fn queries_differ(old: &QueryResult, new: &QueryResult) -> bool {
    let without_totals = |result: &QueryResult| {
        let query = result.query.clone().unwrap_or_default();
        Query { totals: Vec::new(), ..query }
    };
    without_totals(old) != without_totals(new)
}
