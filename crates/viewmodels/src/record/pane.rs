//! The form beside a table's records, which follows the current record.

use kartei_core::{Draft, Reader, RowId};
use kartei_mvvm::{Cx, Result, ViewModel, Vm, view_model};

use super::form::Form;
use super::related::Related;
use crate::input::InputServices;
use crate::selection::RecordSelection;
use crate::window::{DataChanged, DatabaseScope};

/// The form beside the records. It follows the current record, but asks before it drops changes.
#[derive(ViewModel)]
pub(crate) struct RecordPane {
    /// Whether the user has opened the pane.
    #[observable]
    is_open: bool,
    /// Whether the form is a fixed part of the layout, as it is in the list if there is room.
    #[observable]
    is_always_shown: bool,
    #[observable]
    pub(crate) form: Option<Vm<Form>>,
    /// The backlinks and history of the form's record. Null for a new record.
    #[observable]
    related: Option<Vm<Related>>,
    /// The record that was current when the form was made. The form stays until another record
    /// becomes current, even if it is the form of a new record.
    followed_row: Option<RowId>,
    /// A draft to restore, which waits for the page's first query result.
    waiting_draft: Option<WaitingDraft>,
    selection: Vm<RecordSelection>,
    scope: DatabaseScope,
    input_services: InputServices,
}

struct WaitingDraft {
    draft: Draft,
    /// The row of the draft's record, or `None` to restore the draft as a new record.
    row: Option<RowId>,
}

#[view_model]
impl RecordPane {
    pub(crate) fn new(
        scope: DatabaseScope,
        input_services: InputServices,
        selection: Vm<RecordSelection>,
    ) -> Self {
        Self {
            is_open: false,
            is_always_shown: false,
            form: None,
            related: None,
            followed_row: None,
            waiting_draft: None,
            selection,
            scope,
            input_services,
        }
    }

    #[computed]
    pub(crate) fn is_shown(&self) -> bool {
        self.is_open || self.is_always_shown
    }

    /// Shows the current record.
    #[command(label = "Open the form", icon = "panel-right", shortcut = "Shift+Enter")]
    pub(crate) async fn open(cx: Cx<Self>) -> Result<()> {
        cx.update(|pane| pane.is_open = true)?;
        if cx.read(Self::shows_new_record)? {
            cx.execute(Self::SWITCH_TO_CURRENT, ());
        } else {
            cx.execute(Self::FOLLOW, ());
        }
        Ok(())
    }

    #[command(label = "Close the form", icon = "x")]
    pub(crate) async fn close(cx: Cx<Self>) -> Result<()> {
        if !Self::ask_to_save(&cx).await? {
            return Ok(());
        }
        cx.update(|pane| {
            pane.is_open = false;
            pane.show_current(&cx)
        })?
    }

    #[command(can_execute = can_save, label = "Save", icon = "save", shortcut = "Mod+S")]
    async fn save(cx: Cx<Self>) -> Result<()> {
        let Some(form) = cx.read(|pane| pane.form.clone())? else { return Ok(()) };
        let added_row = Form::save(&form).await?;
        if let Some(row) = added_row {
            cx.read(|pane| RecordSelection::go_to(&pane.selection, row, None))?;
        }
        Ok(())
    }

    /// Discards the changes in the form. For a new record, also closes the form.
    #[command(can_execute = can_cancel)]
    pub(super) fn cancel(&mut self, cx: &Cx<Self>) -> Result<()> {
        if self.shows_new_record() {
            self.is_open = false;
            return self.show_current(cx);
        }
        if let Some(form) = &self.form {
            form.update(Form::revert);
        }
        Ok(())
    }

    /// Shows the form of a new record.
    #[command(internal)]
    pub(super) async fn begin_new(cx: Cx<Self>) -> Result<()> {
        if !Self::ask_to_save(&cx).await? {
            return Ok(());
        }
        cx.update(|pane| {
            pane.is_open = true;
            pane.followed_row = pane.current_row();
            pane.show(&cx, None)
        })?
    }

    /// Shows a draft in its record's form, or as a new record if that record cannot be found.
    /// Returns false if the user wants to keep editing the current form instead.
    #[command(internal)]
    pub(crate) async fn restore(cx: Cx<Self>, draft: Draft) -> Result<bool> {
        if !Self::ask_to_save(&cx).await? {
            return Ok(false);
        }

        let reader = cx.read(|pane| pane.scope.database.reader())?;
        let row = row_of_draft(&reader, &draft)?;
        cx.update(|pane| {
            if let Some(row) = row {
                RecordSelection::go_to(&pane.selection, row, None);
            }
            pane.is_open = true;
            pane.waiting_draft = Some(WaitingDraft { draft, row });
        })?;
        cx.execute(Self::FOLLOW, ());
        Ok(true)
    }

    /// Closes the pane when the layout changes, unless the form has unsaved changes.
    #[command(internal)]
    pub(crate) fn layout_changed(&mut self, cx: &Cx<Self>, is_always_shown: bool) -> Result<()> {
        self.is_always_shown = is_always_shown;
        self.is_open = self.has_changes();
        if self.has_changes() {
            return Ok(());
        }
        self.show_current(cx)
    }

    /// Updates the form to the current record and the latest query result. The page runs this
    /// command when either has changed, and when a write may have changed the table's cells or sync
    /// marks.
    #[command(internal)]
    pub(crate) fn follow(&mut self, cx: &Cx<Self>) -> Result<()> {
        self.show_waiting_draft(cx)?;

        let is_same_record = self.form.is_some() && self.followed_row == self.current_row();
        if is_same_record {
            cx.execute(Self::RELOAD_FORM, ());
        } else {
            cx.execute(Self::SWITCH_TO_CURRENT, ());
        }
        Ok(())
    }

    /// Reads the form's record again. Unsaved changes stay.
    #[command(internal)]
    fn reload_form(&self) -> Result<()> {
        let Some(form) = &self.form else { return Ok(()) };
        let query_result = self.selection.read(RecordSelection::query_result);
        let stored = match form.read(Form::row) {
            Some(row) => Some(query_result.record(row)?),
            None => None,
        };
        form.update(|form| form.reload(query_result, stored));
        Ok(())
    }

    /// Asks whether to save any changes, and then shows the record that is current after the
    /// answer. If the user keeps editing, the cursor goes back to where it was.
    #[command(internal)]
    async fn switch_to_current(cx: Cx<Self>) -> Result<()> {
        let may_switch = Self::ask_to_save(&cx).await;
        if matches!(may_switch, Ok(true)) {
            return cx.update(|pane| pane.show_current(&cx))?;
        }

        cx.read(|pane| RecordSelection::go_back_to(&pane.selection, pane.followed_row))?;
        // The form also stays if saving has failed. Report that error.
        may_switch?;
        Ok(())
    }

    /// Asks the user to save or discard any changes. Returns false if the user wants to keep
    /// editing.
    pub(crate) async fn ask_to_save(cx: &Cx<Self>) -> Result<bool> {
        let form = cx.read(|pane| pane.form.clone())?;
        Form::ask_to_save(cx, form).await
    }

    pub(crate) fn is_open(&self) -> bool {
        self.is_open
    }

    /// Reloads the backlinks or the history if a write may have changed them. Unlike the form, they
    /// also depend on other tables, so the page forwards every message.
    pub(crate) fn data_changed(&self, message: &DataChanged) {
        if let Some(related) = &self.related {
            Related::data_changed(related, message);
        }
    }

    /// The row of the form's record, if the form has unsaved changes.
    pub(super) fn row_with_changes(&self) -> Option<RowId> {
        let form = self.form.as_ref()?;
        if form.read(Form::is_changed) { form.read(Form::row) } else { None }
    }

    /// Drops the form, and makes a form for the current record if the pane is shown.
    fn show_current(&mut self, cx: &Cx<Self>) -> Result<()> {
        self.form = None;
        self.related = None;
        self.followed_row = self.current_row();

        if let Some(row) = self.followed_row
            && self.is_shown()
            && self.has_query_result()
        {
            self.show(cx, Some(row))?;
        }
        Ok(())
    }

    fn show_waiting_draft(&mut self, cx: &Cx<Self>) -> Result<()> {
        if !self.has_query_result() {
            return Ok(());
        }
        let Some(WaitingDraft { draft, row }) = self.waiting_draft.take() else { return Ok(()) };

        self.followed_row = self.current_row();
        self.show(cx, row)?;
        if let Some(form) = &self.form {
            form.read(|form| form.restore(&draft));
        }
        Ok(())
    }

    /// Makes the form of the record in `row`, or of a new record if there is no row.
    fn show(&mut self, cx: &Cx<Self>, row: Option<RowId>) -> Result<()> {
        let query_result = self.selection.read(RecordSelection::query_result);
        let table = query_result.table.id;
        let stored = match row {
            Some(row) => Some(query_result.record(row)?),
            None => None,
        };

        let form = cx.create(|cx| {
            Form::new(cx, self.scope.clone(), self.input_services.clone(), query_result, stored)
        });
        self.form = Some(form);
        self.related =
            row.map(|row| cx.create(|cx| Related::new(cx, self.scope.clone(), table, row)));
        Ok(())
    }

    fn current_row(&self) -> Option<RowId> {
        self.selection.read(RecordSelection::current)
    }

    fn has_query_result(&self) -> bool {
        self.selection.read(RecordSelection::query_result).is_ready()
    }

    fn shows_new_record(&self) -> bool {
        self.form.as_ref().is_some_and(|form| form.read(Form::is_new))
    }

    fn has_changes(&self) -> bool {
        self.form.as_ref().is_some_and(|form| form.read(Form::is_changed))
    }

    fn can_save(&self) -> bool {
        self.form.as_ref().is_some_and(|form| form.read(Form::can_be_saved))
    }

    fn can_cancel(&self) -> bool {
        self.has_changes() || self.shows_new_record()
    }
}

/// Returns the row of a draft's record, or `None` if the record is new or cannot be found.
fn row_of_draft(reader: &Reader, draft: &Draft) -> Result<Option<RowId>> {
    let Some(record) = draft.record else { return Ok(None) };
    match reader.row_of(draft.table, record) {
        Ok(row) => Ok(Some(row)),
        Err(error) if error.deleted_item().is_some() => Ok(None),
        Err(error) => Err(error.into()),
    }
}
