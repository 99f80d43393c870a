//! The list of choices in the field dialog.

use kartei_core::{Choice, Colour};
use kartei_mvvm::{Cx, ViewModel, Vm, view_model};

use crate::helpers::Callback;

/// The choices of a field that is being defined.
#[derive(ViewModel)]
pub(crate) struct ChoiceList {
    #[observable]
    rows: Vec<Vm<ChoiceRow>>,
    changed: Callback,
    cx: Cx<Self>,
}

/// One choice that is being edited.
#[derive(ViewModel)]
pub(crate) struct ChoiceRow {
    #[observable(two_way, changed = name_changed)]
    name: String,
    #[observable(two_way)]
    colour: Colour,
    /// The choice before editing, with the name that the cells contain. The name is empty for a
    /// choice that the user has added.
    original: Choice,
    changed: Callback,
}

#[view_model]
impl ChoiceRow {
    fn name_changed(&mut self, _: &str, _: &str, _: &Cx<Self>) {
        (self.changed)();
    }

    fn choice(&self) -> Choice {
        Choice { id: self.original.id, name: self.name.trim().to_owned(), colour: self.colour }
    }

    /// The old name and the new one, if the row renames a choice.
    fn renaming(&self) -> Option<(String, String)> {
        let old = self.original.name.as_str();
        let new = self.name.trim();
        if old.is_empty() || new.is_empty() || old == new {
            return None;
        }
        Some((old.to_owned(), new.to_owned()))
    }

    fn has_or_had_name(&self, name: &str) -> bool {
        self.name.trim() == name || self.original.name == name
    }
}

#[view_model]
impl ChoiceList {
    pub(super) fn new(cx: &Cx<Self>, choices: &[Choice], changed: Callback) -> Self {
        let mut list = Self { rows: Vec::new(), changed, cx: cx.clone() };
        for choice in choices {
            list.push(choice.clone());
        }
        list
    }

    #[command]
    fn add(&mut self) {
        self.push(Choice::nth(self.rows.len(), ""));
    }

    #[command]
    fn remove(&mut self, index: u32) {
        if (index as usize) < self.rows.len() {
            self.rows.remove(index as usize);
            (self.changed)();
        }
    }

    /// Returns the choices to save. Rows without a name are skipped.
    pub(super) fn choices(&self) -> Vec<Choice> {
        let choices = self.rows.iter().map(|row| row.read(ChoiceRow::choice));
        choices.filter(|choice| !choice.name.is_empty()).collect()
    }

    /// The old and the new name of each choice that has been renamed.
    pub(super) fn renamed(&self) -> Vec<(String, String)> {
        self.rows.iter().filter_map(|row| row.read(ChoiceRow::renaming)).collect()
    }

    /// Adds a row for each of the `found` choices that has none yet.
    pub(super) fn add_missing(&mut self, found: Vec<Choice>) {
        for Choice { name, .. } in found {
            let has_row = self.rows.iter().any(|row| row.read(|row| row.has_or_had_name(&name)));
            if !has_row {
                self.push(Choice::nth(self.rows.len(), name));
            }
        }
        (self.changed)();
    }

    fn push(&mut self, original: Choice) {
        let row = self.cx.create(|_| ChoiceRow {
            name: original.name.clone(),
            colour: original.colour,
            original,
            changed: self.changed.clone(),
        });
        self.rows.push(row);
    }
}
