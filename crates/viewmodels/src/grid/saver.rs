//! Saves the cells that are typed into the grid.
//!
//! The user does not wait for a save, and is typing elsewhere when one is refused. Bringing the
//! cursor back then would send their next keys to the wrong cell. So a refused value stays where it
//! was typed, marked as unsaved, until they correct or discard it.

use std::collections::HashMap;
use std::sync::Arc;

use kartei_core::{CellEdit, Draft, DraftCell, Edit, Error, FieldId, RecordId, RowId};
use kartei_mvvm::{Cx, Execution, Question, Result, ViewModel, Vm, view_model};
use serde::Serialize;
use specta::Type;

use crate::helpers::{Callback, excerpt};
use crate::query::QueryResult;
use crate::window::DatabaseScope;

#[derive(ViewModel)]
pub(crate) struct CellSaver {
    /// The oldest first. The commands act on that one.
    #[observable]
    unsaved: Vec<UnsavedValue>,
    /// The number of each cell's latest save that is still running. An earlier one no longer matters.
    running: HashMap<(RowId, FieldId), u64>,
    saves_begun: u64,
    /// Writes keep their order, so when this one has ended, all have.
    last_save: Option<Execution<()>>,
    unsaved_changed: Callback,
    scope: DatabaseScope,
    cx: Cx<Self>,
}

/// A value for a cell, with what that has to hold for it to be saved.
#[derive(Clone)]
pub(super) struct CellSave {
    pub(super) query_result: Arc<QueryResult>,
    pub(super) edit: CellEdit,
    pub(super) expected: Vec<String>,
}

/// A value that was refused.
#[derive(Clone, Serialize, Type)]
#[serde(rename_all = "camelCase")]
pub(super) struct UnsavedValue {
    /// As it is shown.
    pub(super) text: String,
    /// The field and the record, by their names.
    place: String,
    reason: String,
    /// Whether the cell was changed elsewhere, so that saving again would replace that change.
    is_conflict: bool,
    #[serde(skip)]
    record: RecordId,
    /// It expects what the cell held when the value was refused.
    #[serde(skip)]
    retry: CellSave,
}

#[view_model]
impl CellSaver {
    pub(super) fn new(cx: &Cx<Self>, scope: DatabaseScope, unsaved_changed: Callback) -> Self {
        Self {
            unsaved: Vec::new(),
            running: HashMap::new(),
            saves_begun: 0,
            last_save: None,
            unsaved_changed,
            scope,
            cx: cx.clone(),
        }
    }

    #[command(can_execute = has_unsaved)]
    fn save_again(&mut self) {
        self.submit(self.unsaved[0].retry.clone());
    }

    #[command(can_execute = has_unsaved)]
    fn discard(&mut self) {
        self.unsaved.remove(0);
        (self.unsaved_changed)();
    }

    /// Runs until the value is on disk, or among the unsaved ones.
    #[command(internal, parallel)]
    async fn save(cx: Cx<Self>, save: CellSave, number: u64) -> Result<()> {
        let writing = cx.read(|saver| saver.scope.write(save.to_edit()))?;
        let written = writing.await;
        cx.update(|saver| {
            let cell = (save.edit.row, save.edit.field);
            if saver.running.get(&cell) != Some(&number) {
                return Ok(());
            }
            saver.running.remove(&cell);
            if let Err(error) = written {
                saver.unsaved.push(UnsavedValue::new(save, &error)?);
                (saver.unsaved_changed)();
            }
            Ok(())
        })?
    }

    pub(super) fn submit(&mut self, save: CellSave) {
        self.forget(std::slice::from_ref(&save.edit));
        self.saves_begun += 1;
        self.running.insert((save.edit.row, save.edit.field), self.saves_begun);
        self.last_save = Some(self.cx.execute(Self::SAVE, (save, self.saves_begun)));
    }

    /// Drops the unsaved values of cells that the user has given other values.
    pub(super) fn forget(&mut self, cells: &[CellEdit]) {
        let count = self.unsaved.len();
        self.unsaved.retain(|value| !value.is_for_any(cells));
        if self.unsaved.len() < count {
            (self.unsaved_changed)();
        }
    }

    /// The unsaved values that `cells` would replace.
    pub(super) fn replaced_by(&self, cells: &[CellEdit]) -> Vec<CellEdit> {
        let replaced = self.unsaved.iter().filter(|value| value.is_for_any(cells));
        replaced.map(|value| value.edit().clone()).collect()
    }

    pub(super) fn unsaved(&self) -> &[UnsavedValue] {
        &self.unsaved
    }

    pub(crate) fn has_unsaved(&self) -> bool {
        !self.unsaved.is_empty()
    }

    pub(crate) fn drafts(&self) -> Vec<Draft> {
        self.unsaved.iter().map(UnsavedValue::draft).collect()
    }

    pub(super) async fn wait_for_saves(saver: &Vm<Self>) {
        if let Some(saving) = saver.update(|saver| saver.last_save.take()) {
            saving.await;
        }
    }

    /// Asks before unsaved values are left behind. False if the user wants to see to them.
    pub(crate) async fn confirm_discard(saver: &Vm<Self>) -> bool {
        let (scope, unsaved) = saver.read(|saver| (saver.scope.clone(), saver.unsaved.clone()));
        let Some(first) = unsaved.first() else { return true };
        let values = scope.notation().counted(unsaved.len(), "value");
        let question = Question::new(format!("Discard {values} that could not be saved?"))
            .message(format!("“{}” for {}: {}", excerpt(&first.text), first.place, first.reason))
            .accept("Discard")
            .cancel("Keep editing")
            .destructive();
        scope.window.focus();
        let is_discarded = scope.window.dialogs.confirm(&saver.cx(), question).await;
        if is_discarded {
            saver.update(|saver| {
                saver.unsaved.clear();
                (saver.unsaved_changed)();
            });
        }
        is_discarded
    }
}

impl CellSave {
    /// A cell that somebody else has given the very same value is no conflict.
    fn to_edit(&self) -> Edit {
        let table = &self.query_result.table;
        let mut expected = self.expected.clone();
        if let Ok(field) = table.field(self.edit.field) {
            expected.push(field.accept(&self.edit.text).into_owned());
        }
        Edit::EditCell { table: table.id, cell: self.edit.clone(), expected }
    }
}

impl UnsavedValue {
    fn new(save: CellSave, error: &kartei_mvvm::Error) -> Result<Self> {
        let query_result = save.query_result.clone();
        let index = query_result.table.position(save.edit.field)?;
        let field = &query_result.table.fields[index];
        let record = query_result.record(save.edit.row)?;
        let is_conflict = matches!(error.downcast_ref(), Some(Error::ChangedElsewhere(_)));
        let reason = match error.downcast_ref() {
            Some(Error::BrokenRule { rule, .. }) => rule.clone(),
            _ if is_conflict => {
                let rival = excerpt(&query_result.reader.show(field, record.cell(index)));
                format!("It was changed elsewhere to “{rival}” meanwhile.")
            }
            _ => error.to_string(),
        };
        // Only a change that the user is told of may be replaced.
        let expected =
            if is_conflict { vec![record.cell(index).to_owned()] } else { save.expected.clone() };
        let place = match record.cell(0) {
            "" => format!("“{}”", field.name),
            _ => format!("“{}” of “{}”", field.name, query_result.title(&record)),
        };
        Ok(Self {
            text: query_result.reader.show(field, &field.accept(&save.edit.text)).into_owned(),
            place,
            reason,
            is_conflict,
            record: record.id,
            retry: CellSave { expected, ..save },
        })
    }

    pub(super) fn edit(&self) -> &CellEdit {
        &self.retry.edit
    }

    pub(super) fn expected(&self) -> &[String] {
        &self.retry.expected
    }

    pub(super) fn is_for(&self, row: RowId, field: FieldId) -> bool {
        self.edit().row == row && self.edit().field == field
    }

    fn is_for_any(&self, cells: &[CellEdit]) -> bool {
        cells.iter().any(|cell| self.is_for(cell.row, cell.field))
    }

    /// What its cell says about it.
    pub(super) fn problem(&self) -> String {
        format!("Not saved. {}", self.reason)
    }

    fn draft(&self) -> Draft {
        let CellEdit { field, text, .. } = self.edit().clone();
        let seen = self.retry.expected.first().cloned().unwrap_or_default();
        let cells = vec![DraftCell { field, text, seen }];
        Draft { table: self.retry.query_result.table.id, record: Some(self.record), cells }
    }
}
