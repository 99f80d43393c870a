use std::sync::Arc;

use kartei_core::{CellEdit, Field, FieldType, Record, RowId, Value};
use kartei_mvvm::{Cx, Result, Toast, ViewModel, Vm, view_model};

use super::saver::{CellSave, CellSaver, UnsavedValue};
use super::typed_ahead::{Keystroke, TypedAhead};
use crate::helpers::Callback;
use crate::input::{EditedCell, FieldInput, InputServices};
use crate::query::QueryResult;
use crate::window::DatabaseScope;

/// Edits the cell under the grid's cursor.
#[derive(ViewModel)]
pub(crate) struct Editor {
    /// The text in the open editor. Setting it opens the editor; null closes it without saving.
    #[observable(two_way, changed = draft_changed)]
    draft: Option<String>,
    /// Checks the draft and offers values. It stays with its cell even if the lines move.
    #[observable]
    input: Option<Vm<FieldInput>>,
    /// The input's cell, as it was when the input was opened.
    opened: Option<OpenedCell>,
    aim: Aim,
    typed_ahead: TypedAhead,
    /// Tells the grid that the draft needs a new record.
    typed_past_end: Callback,
    saver: Vm<CellSaver>,
    scope: DatabaseScope,
    input_services: InputServices,
    cx: Cx<Self>,
}

/// Where a new draft goes.
pub(super) enum Aim {
    Nothing,
    /// A record that is being added.
    Coming,
    Cell {
        query_result: Arc<QueryResult>,
        row: RowId,
        index: usize,
        /// Tab or Enter would have left this cell, but there is no record below it.
        is_past_end: bool,
    },
}

/// A cell as the user finds it on starting to edit.
struct OpenedCell {
    query_result: Arc<QueryResult>,
    /// With the cell as it will be once this window's pending edits are saved.
    record: Record,
    index: usize,
    /// What the cell may hold without having been changed by anybody else.
    expected: Vec<String>,
    /// What was typed into it before, and refused.
    unsaved: Option<UnsavedValue>,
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
            aim: Aim::Nothing,
            typed_ahead,
            typed_past_end,
            saver,
            scope,
            input_services,
            cx: cx.clone(),
        }
    }

    /// Whether typing would go anywhere.
    #[computed]
    fn takes_text(&self) -> bool {
        self.is_open() || (self.has_aim() && self.why_read_only().is_none())
    }

    /// Whether typing would start a new record, since the user has gone on past the last one.
    #[computed]
    pub(super) fn adds_record(&self) -> bool {
        let Aim::Cell { query_result, is_past_end: true, .. } = &self.aim else { return false };
        self.input.is_none() && self.scope.takes_records(&query_result.table)
    }

    /// Why the draft cannot be saved.
    #[computed]
    fn problem(&self) -> Option<String> {
        let input = self.input.as_ref()?;
        let unsaved = self.opened.as_ref()?.unsaved.as_ref();
        let unchanged =
            unsaved.filter(|value| input.read(|input| input.cell() == value.edit().text));
        input.read(FieldInput::shown_error).or(unchanged.map(UnsavedValue::problem))
    }

    /// Opens the editor on the cell's text.
    #[command(can_execute = has_aim)]
    pub(super) fn begin(&mut self) -> Result<()> {
        if matches!(self.aim, Aim::Coming) {
            self.typed_ahead.push(Keystroke::Begin);
        } else if let Some(reason) = self.why_read_only() {
            self.scope.window.toasts.show(Toast::info(reason));
        } else if !self.is_open() {
            self.open()?;
            self.read_input();
        }
        Ok(())
    }

    /// Ticks a checkbox, asks for an image, or else opens the editor.
    #[command(can_execute = has_aim)]
    pub(super) fn activate(&mut self) -> Result<()> {
        if matches!(self.aim, Aim::Coming) {
            self.typed_ahead.push(Keystroke::Activate);
            return Ok(());
        }
        let Some(cell) = self.aimed_cell()? else { return Ok(()) };
        match cell.field().kind() {
            _ if self.why_read_only().is_some() => self.begin()?,
            FieldType::Boolean => {
                let is_set = cell.field().format.read(cell.text()) == Value::Boolean(true);
                self.saver.update(|saver| saver.submit(cell.save((!is_set).to_string())));
            }
            FieldType::Image => _ = self.cx.execute(Self::REPLACE_IMAGE, cell),
            _ => self.begin()?,
        }
        Ok(())
    }

    /// Saves the draft and closes the editor.
    #[command]
    pub(crate) fn commit(&mut self) {
        // Every move of the cursor, and leaving the page, come by here.
        self.scope.window.activity.record();
        let draft = self.draft.take();
        match (self.input.take().zip(self.opened.take()), draft) {
            (Some((input, cell)), _) => self.save(&input, &cell),
            (None, Some(text)) if matches!(self.aim, Aim::Coming) => {
                self.typed_ahead.push(Keystroke::Text(text));
            }
            (None, _) => {}
        }
    }

    /// Goes to the cell's linked record or address, or saves its image.
    #[command(can_execute = may_lead_somewhere, label = "Open the link or image", icon = "arrow-up-right")]
    pub(crate) async fn open_value(cx: Cx<Self>) -> Result<()> {
        if let Some(cell) = cx.read(Self::aimed_cell)?? {
            let input = cx.read(|editor| editor.input_for(&cell))?;
            input.execute(FieldInput::OPEN, ()).await;
        }
        Ok(())
    }

    /// Takes one of the input's suggestions. Unless more can follow, that ends the edit.
    #[command]
    fn pick(&mut self, index: u32) {
        self.use_input(FieldType::MultipleChoice, |input| input.pick(index));
    }

    #[command]
    fn pick_day(&mut self, day: String) {
        self.use_input(FieldType::DateTime, |input| input.pick_day(day));
    }

    #[command(internal)]
    async fn replace_image(cx: Cx<Self>, cell: OpenedCell) -> Result<()> {
        let services = cx.read(|editor| editor.input_services.clone())?;
        let database = cx.read(|editor| editor.scope.database.clone())?;
        if let Some(text) = services.choose_image(&database).await? {
            cx.read(|editor| editor.saver.update(|saver| saver.submit(cell.save(text))))?;
        }
        Ok(())
    }

    /// Saves all that has been typed, and waits until each value is on disk or has been refused.
    pub(crate) async fn finish(editor: &Vm<Self>) {
        Self::wait_for_typed_ahead(editor).await;
        editor.update(Self::commit);
        CellSaver::wait_for_saves(&editor.read(|editor| editor.saver.clone())).await;
    }

    pub(crate) async fn wait_for_typed_ahead(editor: &Vm<Self>) {
        editor.update(Self::commit);
        editor.read(|editor| editor.typed_ahead.clone()).until_empty().await;
    }

    pub(super) fn is_open(&self) -> bool {
        self.draft.is_some()
    }

    pub(super) fn aim(&mut self, aim: Aim) {
        self.aim = aim;
        if self.is_open() && self.input.is_none() {
            self.cx.execute(Self::PASS_DRAFT_ON, ());
        }
    }

    /// Takes the draft that has no cell yet, for as long as earlier keys are being carried out.
    pub(super) fn take_draft(&mut self) -> Option<String> {
        self.draft.take()
    }

    /// Adds to the draft, or starts one, as typing would.
    pub(super) fn type_text(&mut self, text: &str) -> Result<()> {
        self.draft.get_or_insert_default().push_str(text);
        self.pass_draft_on()
    }

    #[command(internal)]
    fn pass_draft_on(&mut self) -> Result<()> {
        let Some(draft) = self.draft.clone() else { return Ok(()) };
        // An empty draft comes from Backspace, which means the cell under the cursor.
        if self.adds_record() && !draft.is_empty() {
            (self.typed_past_end)();
            return Ok(());
        }
        if self.input.is_none() && self.why_read_only().is_none() {
            self.open()?;
        }
        match &self.input {
            Some(input) => input.update(|input| input.text = draft),
            None => self.draft = matches!(self.aim, Aim::Coming).then_some(draft),
        }
        Ok(())
    }

    fn save(&self, input: &Vm<FieldInput>, cell: &OpenedCell) {
        input.update(FieldInput::complete);
        let edit = input.read(FieldInput::cell_edit);
        self.saver.update(|saver| match (edit, &cell.unsaved) {
            (Some(edit), _) => saver.submit(cell.save(edit.text)),
            // The user has typed what the cell holds anyway.
            (None, Some(unsaved)) => saver.forget(std::slice::from_ref(unsaved.edit())),
            (None, None) => {}
        });
    }

    fn aimed_cell(&self) -> Result<Option<OpenedCell>> {
        let Aim::Cell { query_result, row, index, .. } = &self.aim else { return Ok(None) };
        let field = &query_result.table.fields[*index];
        // The pending edits are read before the record, so that one which is saved in between is not missed.
        let pending = self.scope.pending_edits.texts_for(*row, field.id);
        let pending: Vec<_> = pending.iter().map(|text| field.accept(text).into_owned()).collect();
        let mut record = query_result.record(*row)?;
        let unsaved = self.saver.read(|saver| {
            saver.unsaved().iter().find(|value| value.is_for(*row, field.id)).cloned()
        });
        // An unsaved value hides its cell, so the user has not seen what has been written there since.
        let seen = match &unsaved {
            Some(unsaved) => unsaved.expected().to_vec(),
            None => vec![record.cell(*index).to_owned()],
        };
        if let Some(latest) = pending.last() {
            record.cells[*index] = Some(latest.clone());
        }
        let expected = [seen, pending].concat();
        Ok(Some(OpenedCell {
            query_result: query_result.clone(),
            record,
            index: *index,
            expected,
            unsaved,
        }))
    }

    fn open(&mut self) -> Result<()> {
        let Some(cell) = self.aimed_cell()? else { return Ok(()) };
        let input = self.input_for(&cell);
        if let Some(unsaved) = &cell.unsaved {
            input.update(|input| input.set_cell(&cell.field().accept(&unsaved.edit().text)));
        }
        input.update(FieldInput::suggest);
        self.input = Some(input);
        self.opened = Some(cell);
        Ok(())
    }

    fn input_for(&self, cell: &OpenedCell) -> Vm<FieldInput> {
        let edited_cell =
            EditedCell::in_grid(cell.query_result.clone(), cell.record.clone(), cell.index);
        self.cx.create(|cx| {
            FieldInput::new(cx, self.scope.clone(), self.input_services.clone(), edited_cell, None)
        })
    }

    fn read_input(&mut self) {
        self.draft = self.input.as_ref().map(|input| input.read(|input| input.text.clone()));
    }

    fn use_input(&mut self, stays_open_for: FieldType, change: impl FnOnce(&mut FieldInput)) {
        let Some(input) = self.input.clone() else { return };
        input.update(change);
        self.read_input();
        if input.read(FieldInput::kind) != stays_open_for {
            self.commit();
        }
    }

    fn may_lead_somewhere(&self) -> bool {
        let Aim::Cell { query_result, index, .. } = &self.aim else { return false };
        matches!(
            query_result.table.fields[*index].kind(),
            FieldType::Link | FieldType::Image | FieldType::Email | FieldType::Url
        )
    }

    fn why_read_only(&self) -> Option<String> {
        let Aim::Cell { query_result, index, .. } = &self.aim else { return None };
        self.scope.why_read_only(&query_result.table.fields[*index])
    }

    fn has_aim(&self) -> bool {
        !matches!(self.aim, Aim::Nothing)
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

impl OpenedCell {
    fn field(&self) -> &Field {
        &self.query_result.table.fields[self.index]
    }

    fn text(&self) -> &str {
        self.record.cell(self.index)
    }

    fn save(&self, text: String) -> CellSave {
        let edit = CellEdit { row: self.record.row, field: self.field().id, text };
        CellSave { query_result: self.query_result.clone(), edit, expected: self.expected.clone() }
    }
}
