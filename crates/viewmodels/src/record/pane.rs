use kartei_core::{Draft, RowId};
use kartei_mvvm::{Cx, Result, ViewModel, Vm, view_model};

use super::form::Form;
use super::related::Related;
use crate::input::InputServices;
use crate::selection::RecordSelection;
use crate::window::DatabaseScope;

/// The form beside the records. It follows the current record, but asks before it drops changes.
#[derive(ViewModel)]
pub(crate) struct RecordPane {
    /// Whether the user has asked for it. The list shows it anyway, where there is room.
    #[observable]
    is_open: bool,
    #[observable]
    pub(crate) form: Option<Vm<Form>>,
    /// None for a new record.
    #[observable]
    related: Option<Vm<Related>>,
    /// Whether the layout has the form as a part of itself, as the list does.
    #[observable]
    is_always_shown: bool,
    /// The current record when the form was made, which a new record's form outlasts.
    followed: Option<RowId>,
    /// A draft that waits for the page's first query result, with the row of its record.
    restoring: Option<(Draft, Option<RowId>)>,
    selection: Vm<RecordSelection>,
    scope: DatabaseScope,
    input_services: InputServices,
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
            form: None,
            related: None,
            is_always_shown: false,
            followed: None,
            restoring: None,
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
        let is_new = cx.update(|pane| {
            pane.is_open = true;
            pane.form_is(Form::is_new)
        })?;
        cx.execute(if is_new { Self::MOVE_ON } else { Self::FOLLOW }, ());
        Ok(())
    }

    #[command(label = "Close the form", icon = "x")]
    pub(crate) async fn close(cx: Cx<Self>) -> Result<()> {
        if Self::ask_to_save(&cx).await? {
            cx.update(|pane| {
                pane.is_open = false;
                pane.load(&cx)
            })??;
        }
        Ok(())
    }

    #[command(can_execute = can_save, label = "Save", icon = "save", shortcut = "Mod+S")]
    async fn save(cx: Cx<Self>) -> Result<()> {
        if let Some(form) = cx.read(|pane| pane.form.clone())?
            && let Some(added) = Form::write(&form).await?
        {
            cx.read(|pane| RecordSelection::go_to(&pane.selection, added, None))?;
        }
        Ok(())
    }

    /// Puts back what is stored, or gives up a new record.
    #[command(can_execute = can_cancel)]
    pub(super) fn cancel(&mut self, cx: &Cx<Self>) -> Result<()> {
        if self.form_is(Form::is_new) {
            self.is_open = false;
            self.load(cx)
        } else {
            self.form.iter().for_each(|form| form.update(Form::revert));
            Ok(())
        }
    }

    #[command(internal)]
    pub(super) async fn begin_new(cx: Cx<Self>) -> Result<()> {
        if Self::ask_to_save(&cx).await? {
            cx.update(|pane| {
                pane.is_open = true;
                pane.followed = pane.selection.read(RecordSelection::current);
                pane.show(&cx, None)
            })??;
        }
        Ok(())
    }

    /// Shows a draft in its record's form, or in a new record's if that has been deleted. Gives
    /// whether it does: the user may want to keep editing another.
    #[command(internal)]
    pub(crate) async fn restore(cx: Cx<Self>, draft: Draft) -> Result<bool> {
        if !Self::ask_to_save(&cx).await? {
            return Ok(false);
        }
        let reader = cx.read(|pane| pane.scope.database.reader())?;
        let row = match draft.record.map(|record| reader.row_of(draft.table, record)) {
            None | Some(Err(kartei_core::Error::Deleted(_))) => None,
            Some(row) => Some(row?),
        };
        cx.update(|pane| {
            if let Some(row) = row {
                RecordSelection::go_to(&pane.selection, row, None);
            }
            pane.is_open = true;
            pane.restoring = Some((draft, row));
        })?;
        cx.execute(Self::FOLLOW, ());
        Ok(true)
    }

    /// A changed form stays in sight in any layout.
    #[command(internal)]
    pub(crate) fn layout_changed(&mut self, cx: &Cx<Self>, is_always_shown: bool) -> Result<()> {
        self.is_always_shown = is_always_shown;
        self.is_open = self.form_is(Form::is_changed);
        if self.is_open { Ok(()) } else { self.load(cx) }
    }

    /// Takes up the current record and the latest query result.
    #[command(internal)]
    pub(crate) fn follow(&mut self, cx: &Cx<Self>) -> Result<()> {
        let query_result = self.selection.read(RecordSelection::query_result);
        if let Some((draft, row)) = self.restoring.take_if(|_| query_result.is_ready()) {
            self.followed = self.selection.read(RecordSelection::current);
            self.show(cx, row)?;
            self.form.iter().for_each(|form| form.read(|form| form.restore(&draft)));
        }
        let is_same =
            self.form.is_some() && self.followed == self.selection.read(RecordSelection::current);
        cx.execute(if is_same { Self::REFRESH } else { Self::MOVE_ON }, ());
        Ok(())
    }

    #[command(internal)]
    fn refresh(&self) -> Result<()> {
        self.reload()
    }

    /// While this waits for an answer, the cursor may move again: it loads where that ends up.
    #[command(internal)]
    async fn move_on(cx: Cx<Self>) -> Result<()> {
        let is_settled = Self::ask_to_save(&cx).await;
        cx.update(|pane| match is_settled {
            Ok(true) => pane.load(&cx),
            stays => {
                RecordSelection::go_back_to(&pane.selection, pane.followed);
                stays.map(drop)
            }
        })?
    }

    /// Has the user save or discard any changes. False if they want to keep editing.
    pub(crate) async fn ask_to_save(cx: &Cx<Self>) -> Result<bool> {
        Form::ask_to_save(cx, cx.read(|pane| pane.form.clone())?).await
    }

    pub(crate) fn is_open(&self) -> bool {
        self.is_open
    }

    /// Reads the backlinks and the history of the form's record again.
    pub(crate) fn reload_related(&self) {
        if let Some(related) = &self.related {
            related.execute(Related::LOAD, ());
        }
    }

    /// The record of a form that has unsaved changes.
    pub(super) fn changed_record(&self) -> Option<RowId> {
        self.form.as_ref()?.read(|form| form.row().filter(|_| form.is_changed()))
    }

    fn load(&mut self, cx: &Cx<Self>) -> Result<()> {
        let query_result = self.selection.read(RecordSelection::query_result);
        let current = self.selection.read(RecordSelection::current);
        (self.form, self.related, self.followed) = (None, None, current);
        if let Some(row) = current.filter(|_| self.is_shown() && query_result.is_ready()) {
            self.show(cx, Some(row))?;
        }
        Ok(())
    }

    /// Makes the form of a record, or of a new one.
    fn show(&mut self, cx: &Cx<Self>, row: Option<RowId>) -> Result<()> {
        let query_result = self.selection.read(RecordSelection::query_result);
        let table = query_result.table.id;
        let record = row.map(|row| query_result.record(row)).transpose()?;
        self.form = Some(cx.create(|cx| {
            Form::new(cx, self.scope.clone(), self.input_services.clone(), query_result, record)
        }));
        self.related =
            row.map(|row| cx.create(|cx| Related::new(cx, self.scope.clone(), table, row)));
        Ok(())
    }

    fn reload(&self) -> Result<()> {
        let (Some(form), query_result) =
            (&self.form, self.selection.read(RecordSelection::query_result))
        else {
            return Ok(());
        };
        let stored = form.read(Form::row).map(|row| query_result.record(row)).transpose()?;
        form.update(|form| form.reload(query_result, stored, true));
        self.reload_related();
        Ok(())
    }

    fn form_is(&self, test: fn(&Form) -> bool) -> bool {
        self.form.as_ref().is_some_and(|form| form.read(test))
    }

    fn can_save(&self) -> bool {
        self.form_is(Form::can_be_saved)
    }

    fn can_cancel(&self) -> bool {
        self.form_is(|form| form.is_changed() || form.is_new())
    }
}
