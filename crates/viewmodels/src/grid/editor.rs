//! Edits the cell under the grid's cursor.

use std::sync::Arc;

use kartei_core::{Editor as InputKind, Field, RowId, Value};
use kartei_mvvm::{Cx, Result, Toast, ViewModel, Vm, view_model};

use super::opened_cell::OpenedCell;
use super::typed_ahead::{Keystroke, TypedAhead};
use crate::cells::{CellSave, CellSaver, UnsavedValue};
use crate::helpers::Callback;
use crate::input::{FieldInput, InputServices};
use crate::query::QueryResult;
use crate::window::DatabaseScope;

/// The text that is being typed into the grid, and the cell that it is for.
#[derive(ViewModel)]
pub(crate) struct Editor {
    /// The text in the open editor. Setting it opens the editor; null closes it without saving.
    #[observable(two_way, changed = draft_changed)]
    draft: Option<String>,
    /// Validates the draft and suggests values. The input stays with its cell even if the lines
    /// move.
    #[observable]
    input: Option<Vm<FieldInput>>,
    /// The input's cell, as it was when the input was opened.
    opened: Option<OpenedCell>,
    target: EditTarget,
    typed_ahead: TypedAhead,
    /// Called when the draft needs a new record.
    typed_past_end: Callback,
    saver: Vm<CellSaver>,
    scope: DatabaseScope,
    input_services: InputServices,
    cx: Cx<Self>,
}

/// The cell that a new draft will be saved to.
pub(super) enum EditTarget {
    Nothing,
    /// A record that is being added, or that is not listed yet.
    AwaitedRecord,
    Cell {
        query_result: Arc<QueryResult>,
        row: RowId,
        /// The index of the cell's field in the table.
        index: usize,
        /// Whether Tab or Enter has tried to move from this cell past the last record.
        is_past_end: bool,
    },
}

#[view_model]
impl Editor {
    pub(super) fn new(
        cx: &Cx<Self>,
        scope: DatabaseScope,
        input_services: InputServices,
        saver: Vm<CellSaver>,
        typed_ahead: TypedAhead,
        typed_past_end: Callback,
    ) -> Self {
        Self {
            draft: None,
            input: None,
            opened: None,
            target: EditTarget::Nothing,
            typed_ahead,
            typed_past_end,
            saver,
            scope,
            input_services,
            cx: cx.clone(),
        }
    }

    /// Whether the editor is open, or typing would open it.
    #[computed]
    fn takes_text(&self) -> bool {
        self.is_open() || (self.has_target() && self.why_read_only().is_none())
    }

    /// Whether typing would add a record, because the user has moved past the last record.
    #[computed]
    pub(super) fn adds_record(&self) -> bool {
        let EditTarget::Cell { query_result, is_past_end: true, .. } = &self.target else {
            return false;
        };
        self.input.is_none() && self.scope.can_add_records(&query_result.table)
    }

    /// Why the draft cannot be saved.
    #[computed]
    fn problem(&self) -> Option<String> {
        let input = self.input.as_ref()?;
        if let Some(error) = input.read(FieldInput::shown_error) {
            return Some(error);
        }
        let unsaved = unedited_unsaved_value(input, self.opened.as_ref()?)?;
        Some(unsaved.problem())
    }

    /// Opens the editor on the cell's text.
    #[command(can_execute = has_target)]
    pub(super) fn begin(&mut self) -> Result<()> {
        if self.awaits_record() {
            self.typed_ahead.push(Keystroke::Begin);
        } else if let Some(reason) = self.why_read_only() {
            self.scope.window.toasts.show(Toast::info(reason));
        } else if !self.is_open() {
            self.open_input()?;
            self.copy_input_to_draft();
        }
        Ok(())
    }

    /// Ticks a checkbox, asks for an image, or else opens the editor.
    #[command(can_execute = has_target)]
    pub(super) fn activate(&mut self) -> Result<()> {
        if self.awaits_record() {
            self.typed_ahead.push(Keystroke::Activate);
            return Ok(());
        }
        let Some(cell) = self.read_target()? else { return Ok(()) };
        let is_editable = self.why_read_only().is_none();

        match cell.field().kind().presentation().editor {
            InputKind::Checkbox if is_editable => {
                let is_checked = cell.field().format.read(cell.text()) == Value::Boolean(true);
                self.submit(cell.replaced_with((!is_checked).to_string()));
            }
            InputKind::Image if is_editable => {
                self.cx.execute(Self::REPLACE_IMAGE, cell);
            }
            _ => self.begin()?,
        }
        Ok(())
    }

    /// Saves the draft and closes the editor.
    #[command]
    pub(crate) fn commit(&mut self) {
        // Every move of the grid's cursor commits, and so does leaving the page.
        self.scope.window.activity.record();

        let draft = self.draft.take();
        let input = self.input.take();
        let opened = self.opened.take();
        if let (Some(input), Some(cell)) = (input, opened) {
            self.save(&input, &cell);
        } else if let Some(text) = draft
            && self.awaits_record()
        {
            self.typed_ahead.push(Keystroke::Text(text));
        }
    }

    /// Opens the cell's linked record or address, or saves its image as a file.
    #[command(can_execute = can_open_value, label = "Open the link or image", icon = "arrow-up-right")]
    pub(crate) async fn open_value(cx: Cx<Self>) -> Result<()> {
        if let Some(cell) = cx.read(Self::read_target)?? {
            let input = cx.read(|editor| editor.input_for(&cell))?;
            input.execute(FieldInput::OPEN, ()).await;
        }
        Ok(())
    }

    /// Picks the suggestion at `index`. This ends the edit, unless the field allows several
    /// choices.
    #[command]
    fn pick(&mut self, index: u32) {
        let Some(input) = self.input.clone() else { return };
        input.update(|input| input.pick(index));
        self.copy_input_to_draft();
        if !input.read(FieldInput::kind).is_list() {
            self.commit();
        }
    }

    /// Picks a day from the calendar. This ends the edit, unless the field also has a time of day.
    #[command]
    fn pick_day(&mut self, day: String) {
        let Some(input) = self.input.clone() else { return };
        input.update(|input| input.pick_day(day));
        self.copy_input_to_draft();
        if input.read(FieldInput::kind).presentation().editor != InputKind::DateTime {
            self.commit();
        }
    }

    #[command(internal)]
    async fn replace_image(cx: Cx<Self>, cell: OpenedCell) -> Result<()> {
        let services = cx.read(|editor| editor.input_services.clone())?;
        let database = cx.read(|editor| editor.scope.database.clone())?;
        if let Some(text) = services.choose_image(&database).await? {
            cx.read(|editor| editor.submit(cell.replaced_with(text)))?;
        }
        Ok(())
    }

    /// Copies the draft to the input, and opens the input first if necessary.
    #[command(internal)]
    fn pass_draft_on(&mut self) -> Result<()> {
        let Some(draft) = self.draft.clone() else { return Ok(()) };
        // An empty draft comes from Backspace, which clears the current cell and adds no record.
        if self.adds_record() && !draft.is_empty() {
            (self.typed_past_end)();
            return Ok(());
        }

        if self.input.is_none() && self.why_read_only().is_none() {
            self.open_input()?;
        }
        if let Some(input) = &self.input {
            input.update(|input| input.text = draft);
        } else if !self.awaits_record() {
            // There is no editable cell for the draft, so close the editor.
            self.draft = None;
        }
        Ok(())
    }

    pub(super) fn is_open(&self) -> bool {
        self.draft.is_some()
    }

    pub(super) fn awaits_record(&self) -> bool {
        matches!(self.target, EditTarget::AwaitedRecord)
    }

    pub(super) fn set_target(&mut self, target: EditTarget) {
        self.target = target;
        let draft_lacks_cell = self.is_open() && self.input.is_none();
        if draft_lacks_cell {
            self.cx.execute(Self::PASS_DRAFT_ON, ());
        }
    }

    /// Removes and returns a draft that has no cell yet, so that earlier keys can be replayed
    /// first.
    pub(super) fn take_draft(&mut self) -> Option<String> {
        self.draft.take()
    }

    /// Appends `text` to the draft, or starts a draft, as typing would.
    pub(super) fn type_text(&mut self, text: &str) -> Result<()> {
        self.draft.get_or_insert_default().push_str(text);
        self.pass_draft_on()
    }

    fn save(&self, input: &Vm<FieldInput>, cell: &OpenedCell) {
        // Closing the editor does not decide a conflict. The user does that with the buttons for
        // the unsaved value, and a click on one of them closes the editor first.
        if unedited_unsaved_value(input, cell).is_some_and(UnsavedValue::is_conflict) {
            return;
        }

        input.update(FieldInput::complete);
        if let Some(edit) = input.read(FieldInput::cell_edit) {
            self.submit(cell.replaced_with(edit.text));
        } else if let Some(unsaved) = &cell.unsaved {
            // The user has changed the refused value back to the stored value.
            let edit = unsaved.edit();
            self.saver.update(|saver| saver.discard_cell(edit.row, edit.field));
        }
    }

    fn submit(&self, save: CellSave) {
        self.saver.update(|saver| saver.submit(save));
    }

    /// Reads the target cell. Returns `None` if the target is not a cell.
    fn read_target(&self) -> Result<Option<OpenedCell>> {
        let EditTarget::Cell { query_result, row, index, .. } = &self.target else {
            return Ok(None);
        };
        let cell = self.saver.read(|saver| {
            OpenedCell::read(&self.scope, saver, query_result.clone(), *row, *index)
        })?;
        Ok(Some(cell))
    }

    fn open_input(&mut self) -> Result<()> {
        let Some(mut cell) = self.read_target()? else { return Ok(()) };
        let input = self.input_for(&cell);
        if let Some(unsaved) = &cell.unsaved {
            let refused_text = cell.field().accept(&unsaved.edit().text);
            input.update(|input| input.set_cell(&refused_text));
        }
        cell.first_draft = input.read(|input| input.text.clone());
        input.update(FieldInput::suggest);
        self.input = Some(input);
        self.opened = Some(cell);
        Ok(())
    }

    fn input_for(&self, cell: &OpenedCell) -> Vm<FieldInput> {
        let scope = self.scope.clone();
        let services = self.input_services.clone();
        self.cx.create(|cx| FieldInput::new(cx, scope, services, cell.for_input(), None))
    }

    fn copy_input_to_draft(&mut self) {
        self.draft = self.input.as_ref().map(|input| input.read(|input| input.text.clone()));
    }

    fn target_field(&self) -> Option<&Field> {
        let EditTarget::Cell { query_result, index, .. } = &self.target else { return None };
        Some(&query_result.table.fields[*index])
    }

    fn can_open_value(&self) -> bool {
        self.target_field().is_some_and(|field| field.kind().can_be_opened())
    }

    fn why_read_only(&self) -> Option<String> {
        self.scope.why_read_only(self.target_field()?)
    }

    fn has_target(&self) -> bool {
        !matches!(self.target, EditTarget::Nothing)
    }

    fn draft_changed(&mut self, _: &Option<String>, draft: &Option<String>, cx: &Cx<Self>) {
        self.scope.window.activity.record();
        if draft.is_some() {
            cx.execute(Self::PASS_DRAFT_ON, ());
        } else {
            self.input = None;
            self.opened = None;
        }
    }
}

/// Returns the cell's unsaved value, unless the user has edited it since the editor opened.
fn unedited_unsaved_value<'a>(
    input: &Vm<FieldInput>,
    cell: &'a OpenedCell,
) -> Option<&'a UnsavedValue> {
    let is_unedited = input.read(|input| input.text == cell.first_draft);
    if is_unedited { cell.unsaved.as_ref() } else { None }
}
