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

#[derive(ViewModel)]
pub(crate) struct ChoiceRow {
    #[observable(two_way, changed = name_changed)]
    name: String,
    #[observable(two_way)]
    colour: Colour,
    /// As the cells know it. A new one has no name.
    original: Choice,
    changed: Callback,
}

#[view_model]
impl ChoiceRow {
    fn name_changed(&mut self, _: &str, _: &str, _: &Cx<Self>) {
        (self.changed)();
    }
}

#[view_model]
impl ChoiceList {
    pub(super) fn new(cx: &Cx<Self>, choices: &[Choice], changed: Callback) -> Self {
        let mut list = Self { rows: Vec::new(), changed, cx: cx.clone() };
        choices.iter().for_each(|choice| list.push(choice.clone()));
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

    /// Rows without a name do not count.
    pub(super) fn choices(&self) -> Vec<Choice> {
        let choices = self.rows.iter().map(|row| {
            row.read(|row| Choice {
                id: row.original.id,
                name: row.name.trim().to_owned(),
                colour: row.colour,
            })
        });
        choices.filter(|choice| !choice.name.is_empty()).collect()
    }

    /// Each old name with its new one.
    pub(super) fn renamed(&self) -> Vec<(String, String)> {
        let names = self
            .rows
            .iter()
            .map(|row| row.read(|row| (row.original.name.clone(), row.name.trim().to_owned())));
        names.filter(|(old, new)| old != new && !old.is_empty() && !new.is_empty()).collect()
    }

    /// Adds those of `found` that no row stands for.
    pub(super) fn include(&mut self, found: Vec<Choice>) {
        for Choice { name, .. } in found {
            let has_it = |row: &ChoiceRow| row.name.trim() == name || row.original.name == name;
            if !self.rows.iter().any(|row| row.read(has_it)) {
                self.push(Choice::nth(self.rows.len(), name));
            }
        }
        (self.changed)();
    }

    fn push(&mut self, original: Choice) {
        let (name, colour, changed) =
            (original.name.clone(), original.colour, self.changed.clone());
        self.rows.push(self.cx.create(|_| ChoiceRow { name, colour, original, changed }));
    }
}
