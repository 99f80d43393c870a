use std::sync::Arc;

use kartei_core::{Draft, Edit, FieldType, Record, RecordSyncStatus, RowId};
use kartei_mvvm::{Cx, Result, TrackChanges, Validate, ViewModel, Vm, view_model};

use super::unsaved_dialog::{UnsavedChoice, UnsavedDialog};
use crate::helpers::Callback;
use crate::input::{EditedCell, FieldInput, InputServices};
use crate::query::QueryResult;
use crate::window::{AnyDialog, DataChanged, DatabaseScope};

/// The draft of one record, with an input for each field.
#[derive(ViewModel)]
pub(crate) struct Form {
    #[observable]
    inputs: Vec<Vm<FieldInput>>,
    #[observable]
    standing: Option<RecordSyncStatus>,
    query_result: Arc<QueryResult>,
    /// None for a record that is yet to be added.
    stored: Option<Arc<Record>>,
    scope: DatabaseScope,
    input_services: InputServices,
    cx: Cx<Self>,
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
            standing: None,
            query_result: query_result.clone(),
            stored: None,
            scope,
            input_services,
            cx: cx.clone(),
        };
        form.reload(query_result, stored, false);
        form
    }

    #[computed]
    pub(crate) fn title(&self) -> String {
        self.stored
            .as_ref()
            .map_or_else(|| "New record".to_owned(), |record| self.query_result.title(record))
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
        self.is_changed()
            && self
                .inputs
                .iter()
                .all(|input| input.read(|input| input.is_valid() && input.conflict().is_none()))
    }

    pub(super) fn row(&self) -> Option<RowId> {
        self.stored.as_ref().map(|record| record.row)
    }

    pub(super) fn first_input_for(&self, kind: FieldType) -> Option<Vm<FieldInput>> {
        self.inputs.iter().find(|input| input.read(FieldInput::kind) == kind).cloned()
    }

    /// Saves the draft, and gives the record that it has added, if any.
    pub(super) async fn write(form: &Vm<Self>) -> Result<Option<RowId>> {
        let (scope, edit, inputs) =
            form.read(|form| (form.scope.clone(), form.edit(), form.inputs.clone()));
        let text = |input: &Vm<FieldInput>| input.read(|input| input.text.clone());
        let texts: Vec<_> = inputs.iter().map(text).collect();
        // Another program may have changed the record, of which no notice has come.
        let written = scope
            .write(edit)
            .await
            .inspect_err(|_| scope.window.messenger.send(DataChanged::unknown()))?;
        let saved = inputs.iter().zip(texts).filter(|(input, sent)| text(input) == *sent);
        saved.for_each(|(input, _)| input.update(FieldInput::accept_changes));
        Ok(written.added.first().copied())
    }

    /// Has the user save or discard any changes. False if they want to keep editing.
    pub(crate) async fn ask_to_save<T: ViewModel>(
        asker: &Cx<T>,
        form: Option<Vm<Self>>,
    ) -> Result<bool> {
        let Some(form) = form.filter(|form| form.read(Self::is_changed)) else { return Ok(true) };
        let (dialogs, record, is_valid) = form
            .read(|form| (form.scope.window.dialogs.clone(), form.title(), form.can_be_saved()));
        form.read(|form| form.scope.window.focus());
        match dialogs
            .show(asker, AnyDialog::new, |_, closer| UnsavedDialog { record, is_valid, closer })
            .await
        {
            Some(UnsavedChoice::Save) => _ = Self::write(&form).await?,
            Some(UnsavedChoice::Discard) => form.update(Self::revert),
            None => return Ok(false),
        }
        Ok(true)
    }

    /// None if nothing has changed.
    pub(crate) fn draft(&self) -> Option<Draft> {
        let cells: Vec<_> =
            self.inputs.iter().filter_map(|input| input.read(FieldInput::draft)).collect();
        let record = self.stored.as_ref().map(|record| record.id);
        (!cells.is_empty()).then_some(Draft { table: self.query_result.table.id, record, cells })
    }

    pub(super) fn restore(&self, draft: &Draft) {
        for input in &self.inputs {
            let field = input.read(FieldInput::field);
            if let Some(cell) = draft.cells.iter().find(|cell| cell.field == field) {
                input.update(|input| input.restore(cell));
            }
        }
    }

    pub(super) fn revert(&mut self) {
        self.reload(self.query_result.clone(), self.stored.as_deref().cloned(), false);
    }

    /// Names only the fields that have changed, so that other edits of the record stand.
    fn edit(&self) -> Edit {
        let (table, inputs) = (self.query_result.table.id, self.inputs.iter());
        if self.is_new() {
            let cells =
                inputs.map(|input| input.read(|input| (input.field(), input.cell().into_owned())));
            Edit::AddRecord { table, cells: cells.collect() }
        } else {
            Edit::SaveRecord {
                table,
                cells: inputs.filter_map(|input| input.update(FieldInput::send)).collect(),
            }
        }
    }

    /// Takes up the fields and the record as they are now. Inputs stay the same view-models, so
    /// that the one being typed in keeps the focus.
    pub(super) fn reload(
        &mut self,
        query_result: Arc<QueryResult>,
        stored: Option<Record>,
        keep_drafts: bool,
    ) {
        (self.query_result, self.stored) = (query_result, stored.map(Arc::new));
        // A database that cannot be read has failed the page already.
        let standings = kartei_core::sync::record_statuses(
            &self.query_result.reader,
            &self.query_result.table,
            self.stored.as_deref().map_or(&[], std::slice::from_ref),
        );
        self.standing = standings.ok().and_then(|standings| *standings.first()?);
        let blanks: Arc<[String]> =
            vec![String::new(); self.query_result.table.fields.len()].into();
        let inputs = self.query_result.table.fields.iter().enumerate().map(|(index, field)| {
            let (query_result, stored, drafts) =
                (self.query_result.clone(), self.stored.clone(), blanks.clone());
            let edited_cell =
                EditedCell { query_result, index, stored, drafts, refuses_misfits: true };
            match self.inputs.iter().find(|input| input.read(FieldInput::field) == field.id) {
                Some(input) => {
                    input.update(|input| input.reload(edited_cell, keep_drafts));
                    input.clone()
                }
                None => self.cx.create(|cx| {
                    FieldInput::new(
                        cx,
                        self.scope.clone(),
                        self.input_services.clone(),
                        edited_cell,
                        Some(self.on_input()),
                    )
                }),
            }
        });
        self.inputs = inputs.collect();
        self.share_drafts();
    }

    /// Shows the inputs that compare their field with another what has been typed there.
    #[command(internal)]
    fn share_drafts(&self) {
        let drafts = self.query_result.table.fields.iter().zip(&self.inputs).enumerate().map(
            |(index, (field, input))| {
                input.read(|input| match &self.stored {
                    Some(stored) if !input.is_dirty() => stored.cell(index).to_owned(),
                    _ => field.accept(&input.cell()).into_owned(),
                })
            },
        );
        let drafts: Arc<[String]> = drafts.collect();
        let comparing = self
            .inputs
            .iter()
            .zip(&self.query_result.checks)
            .filter(|(_, check)| check.compared_with().is_some());
        comparing.for_each(|(input, _)| {
            input.update(|input| input.edited_cell_mut().drafts = drafts.clone())
        });
    }

    fn on_input(&self) -> Callback {
        let form = self.cx.clone();
        Arc::new(move || drop(form.execute(Self::SHARE_DRAFTS, ())))
    }
}
