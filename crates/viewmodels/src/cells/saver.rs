//! Saves the cells that are typed into a layout.
//!
//! The user does not wait for a save, and is typing elsewhere when one is refused. Bringing the
//! cursor back then would send their next keys to the wrong cell. So a refused value stays where it
//! was typed, marked as unsaved, until they correct or discard it.

use std::collections::HashMap;

use kartei_core::{Draft, Edit, FieldId, RowId};
use kartei_mvvm::{Cx, Question, Result, ViewModel, Vm, view_model};
use tokio::sync::watch;

use super::unsaved_value::{CellSave, UnsavedValue};
use crate::helpers::{Callback, excerpt};
use crate::window::{DatabaseScope, text_set_by};

type CellKey = (RowId, FieldId);
type SaveId = u64;

/// The saves whose cells a queued edit, such as a paste, is going to overwrite.
pub(crate) struct OverwrittenSaves(HashMap<CellKey, SaveId>);

/// Saves single cells in the background, and keeps the values that are refused.
#[derive(ViewModel)]
pub(crate) struct CellSaver {
    /// The refused values, the oldest first. The commands act on the oldest.
    #[observable]
    unsaved: Vec<UnsavedValue>,
    /// The latest save of each cell that is being saved or has an unsaved value. The outcome of an
    /// earlier save of the same cell is ignored.
    latest_save_ids: HashMap<CellKey, SaveId>,
    next_save_id: SaveId,
    /// Each running save holds a receiver, so this channel is closed while no save is running.
    running_saves: watch::Sender<()>,
    on_unsaved_changed: Callback,
    scope: DatabaseScope,
    cx: Cx<Self>,
}

#[view_model]
impl CellSaver {
    pub(crate) fn new(cx: &Cx<Self>, scope: DatabaseScope, on_unsaved_changed: Callback) -> Self {
        Self {
            unsaved: Vec::new(),
            latest_save_ids: HashMap::new(),
            next_save_id: 0,
            running_saves: watch::Sender::new(()),
            on_unsaved_changed,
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
        let oldest = self.unsaved[0].edit();
        self.discard_cell(oldest.row, oldest.field);
    }

    /// Writes the value. If the write is refused, adds the value to `unsaved`.
    #[command(internal, parallel)]
    async fn save(
        cx: Cx<Self>,
        save: CellSave,
        save_id: SaveId,
        running: watch::Receiver<()>,
    ) -> Result<()> {
        let writing = cx.read(|saver| saver.scope.write(save.to_edit()))?;
        let refusal = writing.await.err();
        let result = cx.update(|saver| saver.save_ended(save, save_id, refusal))?;
        drop(running);
        result
    }

    /// Starts saving a value, which replaces any unsaved value of its cell.
    pub(crate) fn submit(&mut self, save: CellSave) {
        self.discard_cell(save.edit.row, save.edit.field);

        let save_id = self.next_save_id;
        self.next_save_id += 1;
        self.latest_save_ids.insert((save.edit.row, save.edit.field), save_id);
        self.cx.execute(Self::SAVE, (save, save_id, self.running_saves.subscribe()));
    }

    /// Drops the cell's unsaved value. If a save of the cell is running, its refusal will be ignored.
    pub(crate) fn discard_cell(&mut self, row: RowId, field: FieldId) {
        self.latest_save_ids.remove(&(row, field));
        if let Some(index) = self.unsaved.iter().position(|value| value.is_for(row, field)) {
            self.unsaved.remove(index);
            (self.on_unsaved_changed)();
        }
    }

    /// Returns the running or refused saves of the cells that `edit` sets.
    pub(crate) fn saves_overwritten_by(&self, edit: &Edit) -> OverwrittenSaves {
        let mut saves = self.latest_save_ids.clone();
        saves.retain(|&(row, field), _| text_set_by(edit, row, field).is_some());
        OverwrittenSaves(saves)
    }

    /// Drops the values of these saves, except in cells that the user has typed into again since.
    pub(crate) fn discard_overwritten(&mut self, saves: OverwrittenSaves) {
        for ((row, field), save_id) in saves.0 {
            if self.latest_save_ids.get(&(row, field)) == Some(&save_id) {
                self.discard_cell(row, field);
            }
        }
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
        let running_saves = saver.read(|saver| saver.running_saves.clone());
        running_saves.closed().await;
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
        save_id: SaveId,
        refusal: Option<kartei_mvvm::Error>,
    ) -> Result<()> {
        let cell = (save.edit.row, save.edit.field);
        if self.latest_save_ids.get(&cell) != Some(&save_id) {
            return Ok(());
        }
        let Some(error) = refusal else {
            self.latest_save_ids.remove(&cell);
            return Ok(());
        };

        self.unsaved.push(UnsavedValue::new(save, &error)?);
        (self.on_unsaved_changed)();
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
        for value in std::mem::take(&mut self.unsaved) {
            self.latest_save_ids.remove(&(value.edit().row, value.edit().field));
        }
        (self.on_unsaved_changed)();
    }
}
