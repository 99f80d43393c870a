use std::sync::Arc;

use kartei_core::{CellEdit, Edit, Error, FieldType, RowId};
use kartei_mvvm::{Cx, Execution, Outcome, Result, Subscription, Toast, ViewModel, Vm, view_model};

use super::{Answer, Grid};
use crate::record::{FieldInput, Subject, choose_image};
use crate::scope::Scope;
use crate::workspace::DataChanged;

/// Edits the cell under the grid's cursor.
#[derive(ViewModel)]
pub(crate) struct Editor {
    /// The text in the open editor. Setting it opens the editor; null closes it without saving.
    #[observable(two_way, changed = draft_changed)]
    draft: Option<String>,
    /// Checks the draft and offers values. It stays with its cell even if the lines move.
    #[observable]
    input: Option<Vm<FieldInput>>,
    /// A draft that could not be saved, and why.
    refused: Option<(String, String)>,
    aim: Aim,
    /// Whether sync or another program has written since the input was opened.
    is_contested: bool,
    /// Writes keep their order, so when this one has ended, all have.
    last_save: Option<Execution<()>>,
    scope: Scope,
    grid: Cx<Grid>,
    cx: Cx<Self>,
    _data_changes: Subscription,
}

/// Where a new draft goes.
pub(super) enum Aim {
    Nothing,
    /// A record that is being added.
    Coming,
    Cell {
        answer: Arc<Answer>,
        row: RowId,
        index: usize,
    },
}

#[view_model]
impl Editor {
    pub(super) fn new(cx: &Cx<Self>, scope: Scope, grid: Cx<Grid>) -> Self {
        Self {
            draft: None,
            input: None,
            refused: None,
            aim: Aim::Nothing,
            last_save: None,
            is_contested: false,
            _data_changes: scope.window.messenger.subscribe(
                cx,
                |editor: &mut Self, change: &DataChanged, _| {
                    editor.is_contested |= change.is_background && editor.input.is_some()
                },
            ),
            scope,
            grid,
            cx: cx.clone(),
        }
    }

    /// Whether typing would go anywhere.
    #[computed]
    fn takes_text(&self) -> bool {
        self.is_open() || (!matches!(self.aim, Aim::Nothing) && self.why_read_only().is_none())
    }

    /// Why the draft cannot be saved.
    #[computed]
    fn problem(&self) -> Option<String> {
        let refused = self.refused.clone().filter(|(draft, _)| self.draft.as_ref() == Some(draft));
        self.input.as_ref()?.read(FieldInput::shown_error).or(refused.map(|(_, reason)| reason))
    }

    /// Opens the editor on the cell's text.
    #[command(can_execute = has_cell)]
    fn begin(&mut self) -> Result<()> {
        if let Some(reason) = self.why_read_only() {
            self.scope.window.toasts.show(Toast::info(reason));
        } else if !self.is_open() {
            self.input = self.open_input()?;
            self.read_input();
        }
        Ok(())
    }

    /// Ticks a checkbox, asks for an image, or else opens the editor.
    #[command(can_execute = has_cell)]
    fn activate(&mut self) -> Result<()> {
        let Aim::Cell { answer, row, index } = &self.aim else { return Ok(()) };
        let field = &answer.table.fields[*index];
        let mut edit = CellEdit { row: *row, field: field.id, text: String::new() };
        match field.kind() {
            _ if field.is_fed() => self.begin()?,
            FieldType::Boolean => {
                let is_set = field.format.read(answer.record(*row)?.cell(*index))
                    == kartei_core::Value::Boolean(true);
                edit.text = (!is_set).to_string();
                self.submit(edit);
            }
            FieldType::Image => _ = self.cx.execute(Self::REPLACE_IMAGE, edit),
            _ => self.begin()?,
        }
        Ok(())
    }

    /// Saves the draft and closes the editor.
    #[command]
    pub(crate) fn commit(&mut self) {
        // Every move of the cursor, and leaving the page, come by here.
        self.scope.window.attention.stir();
        if let Some(input) = self.input.take() {
            self.draft = None;
            input.update(FieldInput::complete);
            let is_contested = std::mem::take(&mut self.is_contested);
            if let Some((edit, seen)) = input.update(FieldInput::send) {
                self.last_save =
                    Some(self.cx.execute(Self::SAVE, (edit, is_contested.then_some(seen))));
            }
        }
    }

    /// Goes to the cell's linked record or address, or saves its image.
    #[command(can_execute = may_lead_somewhere, label = "Open the link or image", icon = "arrow-up-right")]
    pub(crate) async fn open_value(cx: Cx<Self>) -> Result<()> {
        if let Some(input) = cx.read(Self::open_input)?? {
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
    async fn replace_image(cx: Cx<Self>, edit: CellEdit) -> Result<()> {
        if let Some(text) = choose_image(&cx.read(|editor| editor.scope.clone())?).await? {
            cx.update(|editor| editor.submit(CellEdit { text, ..edit }))?;
        }
        Ok(())
    }

    /// Runs until the edit is on disk, or back in the editor. With `seen`, the cell has to hold that still.
    #[command(internal, parallel)]
    async fn save(cx: Cx<Self>, edit: CellEdit, seen: Option<String>) -> Result<()> {
        let (scope, grid) = cx.read(|editor| (editor.scope.clone(), editor.grid.clone()))?;
        let answer = grid.read(Grid::answer)?;
        let (table, cell) = (answer.table.id, edit.clone());
        let write = match seen {
            Some(seen) => Edit::SaveRecord { table, cells: vec![(cell, seen)] },
            None => Edit::SetCells { table, cells: vec![cell] },
        };
        let Err(error) = scope.write(write).await else { return Ok(()) };
        let reason = match error.downcast_ref() {
            Some(Error::BrokenRule { .. } | Error::Required(_)) => Some(error.to_string()),
            Some(Error::ChangedElsewhere(_)) => {
                let (index, record) =
                    (answer.table.position(edit.field)?, answer.record(edit.row)?);
                let rival: String = answer.table.fields[index]
                    .format
                    .read(record.cell(index))
                    .shown()
                    .chars()
                    .take(200)
                    .collect();
                Some(format!(
                    "This was changed elsewhere to “{rival}”. Enter replaces that, and Escape keeps it."
                ))
            }
            _ => None,
        };
        let is_back =
            grid.execute(Grid::REOPEN, (edit, reason.clone().unwrap_or(error.to_string()))).await
                == Outcome::Done(true);
        if is_back && reason.is_some() { Ok(()) } else { Err(error) }
    }

    /// Saves the draft and waits for the disk. False if text has come back into the editor.
    pub(crate) async fn finish(editor: &Vm<Self>) -> bool {
        editor.update(Self::commit);
        if let Some(saving) = editor.update(|editor| editor.last_save.take()) {
            saving.await;
        }
        editor.read(|editor| editor.input.is_none())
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

    /// Returns whether there was a cell to open.
    pub(super) fn reopen(&mut self, cell: &str, reason: String) -> Result<bool> {
        self.input = self.open_input()?;
        self.input.iter().for_each(|input| input.update(|input| input.set_cell(cell)));
        self.read_input();
        self.refused = self.draft.clone().map(|draft| (draft, reason));
        Ok(self.is_open())
    }

    #[command(internal)]
    fn pass_draft_on(&mut self) -> Result<()> {
        let Some(draft) = self.draft.clone() else { return Ok(()) };
        if self.input.is_none() {
            self.input = self.open_input()?;
        }
        match &self.input {
            Some(input) => input.update(|input| input.text = draft),
            None => self.draft = matches!(self.aim, Aim::Coming).then_some(draft),
        }
        Ok(())
    }

    fn open_input(&self) -> Result<Option<Vm<FieldInput>>> {
        let Aim::Cell { answer, row, index } = &self.aim else { return Ok(None) };
        let subject = Subject::cell(answer.clone(), answer.record(*row)?, *index);
        let input = self.cx.create(|cx| FieldInput::new(cx, self.scope.clone(), subject, None));
        input.update(FieldInput::suggest);
        Ok(Some(input))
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

    fn submit(&mut self, edit: CellEdit) {
        self.last_save = Some(self.cx.execute(Self::SAVE, (edit, None)));
    }

    fn may_lead_somewhere(&self) -> bool {
        let Aim::Cell { answer, index, .. } = &self.aim else { return false };
        matches!(
            answer.table.fields[*index].kind(),
            FieldType::Link | FieldType::Image | FieldType::Email | FieldType::Url
        )
    }

    fn why_read_only(&self) -> Option<String> {
        let Aim::Cell { answer, index, .. } = &self.aim else { return None };
        answer.table.fields[*index].check_editable().err().map(|error| error.to_string())
    }

    fn has_cell(&self) -> bool {
        matches!(self.aim, Aim::Cell { .. })
    }

    fn draft_changed(&mut self, _: &Option<String>, draft: &Option<String>, cx: &Cx<Self>) {
        self.scope.window.attention.stir();
        match draft {
            Some(_) => _ = cx.execute(Self::PASS_DRAFT_ON, ()),
            None => (self.input, self.refused, self.is_contested) = (None, None, false),
        }
    }
}
