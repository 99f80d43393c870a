//! The draft of one record, with an input for each field.

use std::sync::Arc;

use kartei_core::{Draft, Edit, Editor, FieldId, Record, RecordSyncStatus, RowId};
use kartei_mvvm::{Cx, Result, TrackChanges, Validate, ViewModel, Vm, view_model};

use super::unsaved_dialog::{UnsavedChoice, UnsavedDialog};
use crate::helpers::Callback;
use crate::input::{EditedCell, FieldInput, InputServices};
use crate::query::QueryResult;
use crate::window::{AnyDialog, DataChanged, DatabaseScope};

/// The draft of one record. Nothing is written until the form is saved.
#[derive(ViewModel)]
pub(crate) struct Form {
    /// One input for each field, in the table's order.
    #[observable]
    inputs: Vec<Vm<FieldInput>>,
    /// Whether the record has changes that are not synced yet, or a conflict.
    #[observable]
    sync_status: Option<RecordSyncStatus>,
    query_result: Arc<QueryResult>,
    /// The record as the database has it. It is `None` for a record that is yet to be added.
    stored: Option<Arc<Record>>,
    scope: DatabaseScope,
    input_services: InputServices,
    cx: Cx<Self>,
}

/// What happens to the inputs' unsaved changes when they reload the stored record.
#[derive(Clone, Copy, PartialEq)]
enum UnsavedInput {
    Keep,
    Discard,
}

#[view_model]
impl Form {
    pub(super) fn new(
        cx: &Cx<Self>,
        scope: DatabaseScope,
        input_services: InputServices,
        query_result: Arc<QueryResult>,
        stored: Option<Record>,
    ) -> Self {
        let mut form = Self {
            inputs: Vec::new(),
            sync_status: None,
            query_result,
            stored: stored.map(Arc::new),
            scope,
            input_services,
            cx: cx.clone(),
        };
        form.reload_sync_status();
        form.update_inputs(UnsavedInput::Discard);
        form
    }

    #[computed]
    pub(crate) fn title(&self) -> String {
        match &self.stored {
            Some(record) => self.query_result.title(record),
            None => "New record".to_owned(),
        }
    }

    #[computed]
    pub(super) fn is_new(&self) -> bool {
        self.stored.is_none()
    }

    #[computed]
    pub(crate) fn is_changed(&self) -> bool {
        self.inputs.iter().any(|input| input.read(FieldInput::is_dirty))
    }

    pub(super) fn can_be_saved(&self) -> bool {
        let is_ready = |input: &FieldInput| input.is_valid() && input.conflict().is_none();
        self.is_changed() && self.inputs.iter().all(|input| input.read(is_ready))
    }

    pub(super) fn row(&self) -> Option<RowId> {
        self.stored.as_ref().map(|record| record.row)
    }

    pub(super) fn first_image_input(&self) -> Option<Vm<FieldInput>> {
        let takes_image = |input: &FieldInput| input.kind().presentation().editor == Editor::Image;
        self.inputs.iter().find(|input| input.read(takes_image)).cloned()
    }

    /// Writes the changes. Returns the added row if the record is new, and `None` otherwise.
    pub(super) async fn save(form: &Vm<Self>) -> Result<Option<RowId>> {
        let scope = form.read(|form| form.scope.clone());
        let inputs = form.read(|form| form.inputs.clone());
        let edit = form.read(Self::build_edit);
        let saved_texts: Vec<String> = inputs.iter().map(text_of).collect();

        let written = match scope.write(edit).await {
            Ok(written) => written,
            Err(error) => {
                // Reload, in case another program has changed the record and the notice of that
                // write is still to come.
                scope.window.messenger.send(DataChanged::unknown());
                return Err(error);
            }
        };

        // An input stays dirty if the user has edited it again during the write.
        for (input, saved_text) in inputs.iter().zip(saved_texts) {
            if text_of(input) == saved_text {
                input.update(FieldInput::accept_changes);
            }
        }
        Ok(written.added.first().copied())
    }

    /// Asks the user to save or discard any changes. Returns false if the user wants to keep
    /// editing.
    pub(crate) async fn ask_to_save<T: ViewModel>(
        asker: &Cx<T>,
        form: Option<Vm<Self>>,
    ) -> Result<bool> {
        let Some(form) = form else { return Ok(true) };
        if !form.read(Self::is_changed) {
            return Ok(true);
        }

        let window = form.read(|form| form.scope.window.clone());
        let record = form.read(Self::title);
        let is_valid = form.read(Self::can_be_saved);
        window.focus();
        let build = |_: &_, closer| UnsavedDialog { record, is_valid, closer };
        let Some(choice) = window.dialogs.show(asker, AnyDialog::new, build).await else {
            return Ok(false);
        };

        match choice {
            UnsavedChoice::Save => {
                Self::save(&form).await?;
            }
            UnsavedChoice::Discard => form.update(Self::revert),
        }
        Ok(true)
    }

    /// Returns the unsaved changes, to be stored in case the app quits. `None` if nothing has
    /// changed.
    pub(crate) fn draft(&self) -> Option<Draft> {
        let cells: Vec<_> =
            self.inputs.iter().filter_map(|input| input.read(FieldInput::draft)).collect();
        if cells.is_empty() {
            return None;
        }
        let record = self.stored.as_ref().map(|record| record.id);
        Some(Draft { table: self.query_result.table.id, record, cells })
    }

    /// Puts the changes of a [`draft`](Self::draft) back into the inputs.
    pub(super) fn restore(&self, draft: &Draft) {
        for input in &self.inputs {
            let field = input.read(FieldInput::field);
            if let Some(cell) = draft.cells.iter().find(|cell| cell.field == field) {
                input.update(|input| input.restore(cell));
            }
        }
    }

    /// Discards the changes in all inputs.
    pub(super) fn revert(&mut self) {
        self.update_inputs(UnsavedInput::Discard);
    }

    /// Reloads the table's fields and the record after a write. Unsaved changes are preserved.
    pub(super) fn reload(&mut self, query_result: Arc<QueryResult>, stored: Option<Record>) {
        self.query_result = query_result;
        self.stored = stored.map(Arc::new);
        self.reload_sync_status();
        self.update_inputs(UnsavedInput::Keep);
    }

    pub(super) fn reload_sync_status(&mut self) {
        self.sync_status = self.read_sync_status();
    }

    fn read_sync_status(&self) -> Option<RecordSyncStatus> {
        let record = self.stored.as_deref()?;
        let QueryResult { reader, table, .. } = &*self.query_result;
        match kartei_core::sync::record_statuses(reader, table, std::slice::from_ref(record)) {
            Ok(statuses) => *statuses.first()?,
            // If the database cannot be read, the page has reported that already.
            Err(_) => None,
        }
    }

    /// Builds the edit that saves the form. For an existing record it includes only the changed
    /// fields, so that it does not overwrite other people's edits of other fields.
    fn build_edit(&self) -> Edit {
        let table = self.query_result.table.id;
        if self.is_new() {
            let cell_of = |input: &FieldInput| (input.field(), input.cell().into_owned());
            let cells = self.inputs.iter().map(|input| input.read(cell_of)).collect();
            return Edit::AddRecord { table, cells };
        }

        let mut cells = Vec::new();
        for input in &self.inputs {
            if let Some(changed_cell) = input.update(FieldInput::send) {
                cells.push(changed_cell);
            }
        }
        Edit::SaveRecord { table, cells }
    }

    /// Creates or reloads the input of each field. Existing inputs are reused, so that the input in
    /// which the user is typing keeps the focus.
    fn update_inputs(&mut self, unsaved: UnsavedInput) {
        let fields = &self.query_result.table.fields;
        // Placeholders. `share_drafts` fills in the drafts for the inputs that need them.
        let blank_drafts: Arc<[String]> = vec![String::new(); fields.len()].into();

        let mut inputs = Vec::with_capacity(fields.len());
        for (index, field) in fields.iter().enumerate() {
            let edited_cell = EditedCell {
                query_result: self.query_result.clone(),
                index,
                stored: self.stored.clone(),
                drafts: blank_drafts.clone(),
                refuses_misfits: true,
            };
            if let Some(input) = self.input_for(field.id) {
                let keep_draft = unsaved == UnsavedInput::Keep;
                input.update(|input| input.reload(edited_cell, keep_draft));
                inputs.push(input);
            } else {
                inputs.push(self.create_input(edited_cell));
            }
        }
        self.inputs = inputs;
        self.share_drafts();
    }

    fn input_for(&self, field: FieldId) -> Option<Vm<FieldInput>> {
        self.inputs.iter().find(|input| input.read(FieldInput::field) == field).cloned()
    }

    fn create_input(&self, edited_cell: EditedCell) -> Vm<FieldInput> {
        let form = self.cx.clone();
        let on_input: Callback = Arc::new(move || {
            form.execute(Self::SHARE_DRAFTS, ());
        });
        let scope = self.scope.clone();
        let services = self.input_services.clone();
        self.cx.create(|cx| FieldInput::new(cx, scope, services, edited_cell, Some(on_input)))
    }

    /// Passes the current text of all inputs to each input whose rules compare it with another
    /// field.
    #[command(internal)]
    fn share_drafts(&self) {
        let drafts: Arc<[String]> =
            (0..self.inputs.len()).map(|index| self.draft_cell(index)).collect();
        for (input, check) in self.inputs.iter().zip(&self.query_result.checks) {
            if check.compared_with().is_some() {
                input.update(|input| input.edited_cell_mut().drafts = drafts.clone());
            }
        }
    }

    /// The text that the field at `index` would hold if the form were saved.
    fn draft_cell(&self, index: usize) -> String {
        let input = &self.inputs[index];
        if let Some(stored) = &self.stored
            && !input.read(FieldInput::is_dirty)
        {
            return stored.cell(index).to_owned();
        }
        let field = &self.query_result.table.fields[index];
        input.read(|input| field.accept(&input.cell()).into_owned())
    }
}

fn text_of(input: &Vm<FieldInput>) -> String {
    input.read(|input| input.text.clone())
}
