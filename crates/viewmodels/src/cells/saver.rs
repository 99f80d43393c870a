//! Saves the cells that are typed into a layout.
//!
//! The user does not wait for a save, and is typing elsewhere when one is refused. Bringing the
//! cursor back then would send their next keys to the wrong cell. So a refused value stays where it
//! was typed, marked as unsaved, until they correct or discard it.

use std::collections::HashMap;

use kartei_core::{CellEdit, Draft, Edit, FieldId, RowId};
use kartei_mvvm::{Cx, Execution, Question, Result, ViewModel, Vm, view_model};

use super::unsaved_value::{CellSave, UnsavedValue};
use crate::helpers::{Callback, excerpt};
use crate::window::{DatabaseScope, text_set_by};

/// Saves single cells in the background, and keeps the values that are refused.
#[derive(ViewModel)]
pub(crate) struct CellSaver {
    /// The refused values, the oldest first. The commands act on the oldest.
    #[observable]
    unsaved: Vec<UnsavedValue>,
    /// For each cell that is being saved, the number of its latest save. The outcome of an earlier
    /// save of the same cell does not matter.
    latest_saves: HashMap<(RowId, FieldId), u64>,
    save_count: u64,
    /// Writes keep their order, so when the last save has ended, all saves have.
    last_save: Option<Execution<()>>,
    unsaved_changed: Callback,
    scope: DatabaseScope,
    cx: Cx<Self>,
}

#[view_model]
impl CellSaver {
    pub(crate) fn new(cx: &Cx<Self>, scope: DatabaseScope, unsaved_changed: Callback) -> Self {
        Self {
            unsaved: Vec::new(),
            latest_saves: HashMap::new(),
            save_count: 0,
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
        let refusal = writing.await.err();
        cx.update(|saver| saver.save_ended(save, number, refusal))?
    }

    /// Starts saving a value, which replaces any unsaved value of its cell.
    pub(crate) fn submit(&mut self, save: CellSave) {
        self.forget(std::slice::from_ref(&save.edit));
        self.save_count += 1;
        self.latest_saves.insert((save.edit.row, save.edit.field), self.save_count);
        self.last_save = Some(self.cx.execute(Self::SAVE, (save, self.save_count)));
    }

    /// Drops the unsaved values of cells that the user has given other values.
    pub(crate) fn forget(&mut self, cells: &[CellEdit]) {
        let count_before = self.unsaved.len();
        self.unsaved.retain(|value| !cells.iter().any(|cell| value.is_for(cell.row, cell.field)));
        if self.unsaved.len() < count_before {
            (self.unsaved_changed)();
        }
    }

    /// The unsaved values whose cells `edit` sets.
    pub(crate) fn replaced_by(&self, edit: &Edit) -> Vec<CellEdit> {
        let cells = self.unsaved.iter().map(UnsavedValue::edit);
        cells.filter(|cell| text_set_by(edit, cell.row, cell.field).is_some()).cloned().collect()
    }

    pub(crate) fn unsaved(&self) -> &[UnsavedValue] {
        &self.unsaved
    }

    pub(crate) fn has_unsaved(&self) -> bool {
        !self.unsaved.is_empty()
    }

    pub(crate) fn drafts(&self) -> Vec<Draft> {
        self.unsaved.iter().map(UnsavedValue::draft).collect()
    }

    /// Waits until each submitted value is on disk or has been refused.
    pub(crate) async fn wait_for_saves(saver: &Vm<Self>) {
        if let Some(saving) = saver.update(|saver| saver.last_save.take()) {
            saving.await;
        }
    }

    /// Asks before unsaved values are left behind. False if the user wants to keep editing them.
    pub(crate) async fn confirm_discard(saver: &Vm<Self>) -> bool {
        let Some(question) = saver.read(Self::discard_question) else { return true };
        let window = saver.read(|saver| saver.scope.window.clone());
        window.focus();
        let is_discarded = window.dialogs.confirm(&saver.cx(), question).await;
        if is_discarded {
            saver.update(Self::discard_all);
        }
        is_discarded
    }

    fn save_ended(
        &mut self,
        save: CellSave,
        number: u64,
        refusal: Option<kartei_mvvm::Error>,
    ) -> Result<()> {
        let cell = (save.edit.row, save.edit.field);
        if self.latest_saves.get(&cell) != Some(&number) {
            return Ok(());
        }
        self.latest_saves.remove(&cell);

        if let Some(error) = refusal {
            self.unsaved.push(UnsavedValue::new(save, &error)?);
            (self.unsaved_changed)();
        }
        Ok(())
    }

    fn discard_question(&self) -> Option<Question> {
        let oldest = self.unsaved.first()?;
        let values = self.scope.notation().counted(self.unsaved.len(), "value");
        let example =
            format!("“{}” for {}: {}", excerpt(&oldest.text), oldest.place, oldest.reason);
        let question = Question::new(format!("Discard {values} that could not be saved?"));
        Some(question.message(example).accept("Discard").cancel("Keep editing").destructive())
    }

    fn discard_all(&mut self) {
        self.unsaved.clear();
        (self.unsaved_changed)();
    }
}
