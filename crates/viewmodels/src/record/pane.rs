use kartei_core::{Draft, Layout, RowId};
use kartei_mvvm::{Cx, Result, ViewModel, Vm, view_model};

use super::form::Form;
use super::related::Related;
use crate::grid::Grid;
use crate::input::InputServices;
use crate::window::DatabaseScope;

/// The form beside the records. It follows the grid's cursor, but asks before it drops changes.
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
    layout: Layout,
    /// The grid's record when the form was made, which a new record's form outlasts.
    followed: Option<RowId>,
    /// A draft that waits for the grid's first query result, with the row of its record.
    restoring: Option<(Draft, Option<RowId>)>,
    grid: Vm<Grid>,
    scope: DatabaseScope,
    input_services: InputServices,
}

#[view_model]
impl RecordPane {
    pub(crate) fn new(scope: DatabaseScope, input_services: InputServices, grid: Vm<Grid>) -> Self {
        Self {
            is_open: false,
            form: None,
            related: None,
            layout: Layout::Grid,
            followed: None,
            restoring: None,
            grid,
            scope,
            input_services,
        }
    }

    #[computed]
    pub(crate) fn is_shown(&self) -> bool {
        self.is_open || self.layout == Layout::List
    }

    /// Shows the grid's record.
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
            cx.read(|pane| pane.grid.update(|grid| grid.go_to(added, None)))?;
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
                pane.followed = pane.grid.read(Grid::current);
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
                pane.grid.update(|grid| grid.go_to(row, None));
            }
            pane.is_open = true;
            pane.restoring = Some((draft, row));
        })?;
        cx.execute(Self::FOLLOW, ());
        Ok(true)
    }

    /// A changed form stays in sight in any layout.
    #[command(internal)]
    pub(crate) fn set_layout(&mut self, cx: &Cx<Self>, layout: Layout) -> Result<()> {
        if std::mem::replace(&mut self.layout, layout) == layout {
            return Ok(());
        }
        self.is_open = self.form_is(Form::is_changed);
        if self.is_open { Ok(()) } else { self.load(cx) }
    }

    /// Takes up the grid's record and its latest answer.
    #[command(internal)]
    pub(crate) fn follow(&mut self, cx: &Cx<Self>) -> Result<()> {
        let query_result = self.grid.read(Grid::query_result);
        if let Some((draft, row)) = self.restoring.take_if(|_| query_result.is_ready()) {
            self.followed = self.grid.read(Grid::current);
            self.show(cx, row)?;
            self.form.iter().for_each(|form| form.read(|form| form.restore(&draft)));
        }
        let is_same = self.form.is_some() && self.followed == self.grid.read(Grid::current);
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
                pane.grid.update(|grid| grid.go_back_to(pane.followed));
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

    /// The record of a form that has unsaved changes.
    pub(super) fn changed_record(&self) -> Option<RowId> {
        self.form.as_ref()?.read(|form| form.row().filter(|_| form.is_changed()))
    }

    fn load(&mut self, cx: &Cx<Self>) -> Result<()> {
        let (query_result, current) = self.grid.read(|grid| (grid.query_result(), grid.current()));
        (self.form, self.related, self.followed) = (None, None, current);
        if let Some(row) = current.filter(|_| self.is_shown() && query_result.is_ready()) {
            self.show(cx, Some(row))?;
        }
        Ok(())
    }

    /// Makes the form of a record, or of a new one.
    fn show(&mut self, cx: &Cx<Self>, row: Option<RowId>) -> Result<()> {
        let query_result = self.grid.read(Grid::query_result);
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
        let (Some(form), query_result) = (&self.form, self.grid.read(Grid::query_result)) else {
            return Ok(());
        };
        let stored = form.read(Form::row).map(|row| query_result.record(row)).transpose()?;
        form.update(|form| form.reload(query_result, stored, true));
        self.related.iter().for_each(|related| _ = related.execute(Related::LOAD, ()));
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
