//! One condition of a filter, as the user edits it.

use std::sync::Arc;

use kartei_core::{Condition, Editor, Field, FieldId, FieldType, Operator, Reader, Table, Value};
use kartei_mvvm::{Cx, ViewModel, view_model};

use crate::controls::Item;
use crate::helpers::Callback;

/// A field, an operator, and the value that the field is compared with.
#[derive(ViewModel)]
pub(crate) struct FilterRow {
    #[observable(two_way, changed = field_changed)]
    field: FieldId,
    #[observable(two_way, changed = edited)]
    operator: Operator,
    /// The value to compare with, in the notation of `reader`.
    #[observable(two_way, changed = edited)]
    operand: String,
    table: Arc<Table>,
    reader: Reader,
    changed: Callback,
}

#[view_model]
impl FilterRow {
    pub(super) fn new(
        table: Arc<Table>,
        reader: Reader,
        condition: Condition,
        changed: Callback,
    ) -> Self {
        let Condition { field, operator, operand, .. } = condition;
        let mut row = Self { field, operator, operand: String::new(), table, reader, changed };
        row.show_operand(&operand);
        row
    }

    /// The condition that a new row for `field` starts with.
    pub(super) fn first_condition_for(field: &Field) -> Condition {
        let most_useful_operator = Operator::offered_for(field.kind())[0];
        let operand = if is_checkbox(field) { "true" } else { "" };
        Condition::new(field.id, most_useful_operator, operand)
    }

    pub(super) fn is_offered(operator: Operator, field: &Field) -> bool {
        Operator::offered_for(field.kind()).contains(&operator)
    }

    #[computed]
    fn kind(&self) -> FieldType {
        self.definition().map(Field::kind).unwrap_or_default()
    }

    #[computed]
    fn operators(&self) -> Vec<Item<Operator>> {
        let kind = self.kind();
        let offered = Operator::offered_for(kind).into_iter();
        offered.map(|operator| Item::new(operator, operator_label(operator, kind))).collect()
    }

    #[computed]
    fn takes_operand(&self) -> bool {
        self.operator.takes_operand()
    }

    /// The placeholder text of the operand's text box.
    #[computed]
    fn placeholder(&self) -> String {
        let kind = self.kind();
        if kind.is_date() {
            self.reader.notation().date_hint()
        } else if kind.is_number() {
            "Number".to_owned()
        } else {
            "Text".to_owned()
        }
    }

    /// The options of the operand's drop-down list. Null if the operand is free text.
    #[computed]
    fn operands(&self) -> Option<Vec<Item<String>>> {
        let mut items = self.values_to_pick_from(self.definition()?)?;
        let is_listed = items.iter().any(|item| item.value == self.operand);
        if !is_listed && !self.operand.is_empty() {
            items.push(Item::new(self.operand.clone(), &self.operand));
        }
        Some(items)
    }

    /// Why the row is being ignored, if it is filled in but cannot be applied.
    #[computed]
    fn problem(&self) -> Option<String> {
        let is_invalid = self.entered_condition().is_some() && self.condition().is_none();
        if !is_invalid {
            return None;
        }
        Some(format!("Enter {}.", self.reader.notation().example(self.kind())))
    }

    /// Returns `None` if the row is incomplete or its operand is invalid for the field.
    pub(super) fn condition(&self) -> Option<Condition> {
        let condition = self.entered_condition()?;
        let is_valid = condition.check(self.definition()?).is_ok();
        is_valid.then_some(condition)
    }

    /// Updates the table's definition and the user's notation.
    pub(super) fn set_table(&mut self, table: Arc<Table>, reader: Reader) {
        let entered = self.entered_condition();
        let notation_changed = reader.notation() != self.reader.notation();
        self.table = table;
        self.reader = reader;

        let Some(mut condition) = entered else { return };
        let Some(field) = self.definition() else { return };
        condition.follow_choice(field);
        // The operand is rewritten only if it has to be, since the user may be typing it.
        if notation_changed || condition.choice.is_some() {
            self.show_operand(&condition.operand);
        }
    }

    /// Whether the row's field still exists and its type supports the row's operator.
    pub(super) fn suits_table(&self) -> bool {
        self.definition().is_some_and(|field| Self::is_offered(self.operator, field))
    }

    fn values_to_pick_from(&self, field: &Field) -> Option<Vec<Item<String>>> {
        if is_checkbox(field) {
            let checked = Item::new("true".to_owned(), "checked");
            let unchecked = Item::new("false".to_owned(), "unchecked");
            return Some(vec![checked, unchecked]);
        }
        // A condition on a specific linked record or image can only come from the field summary
        // dialog. The user cannot type such an operand, so it is the only option.
        if let Value::Reference(_) = field.format.read(&self.operand) {
            let label = self.reader.show(field, &self.operand);
            return Some(vec![Item::new(self.operand.clone(), label)]);
        }
        if field.kind().has_choices() {
            let choices = field.settings.choices.iter();
            return Some(
                choices.map(|choice| Item::new(choice.name.clone(), &choice.name)).collect(),
            );
        }
        None
    }

    /// Converts `standard` from the standard notation to the user's, and sets it as the operand.
    fn show_operand(&mut self, standard: &str) {
        self.operand = match self.definition() {
            Some(field) => {
                let format = self.reader.catalogue().entry_format(field);
                self.reader.notation().respell(format, standard)
            }
            None => standard.to_owned(),
        };
    }

    /// Returns the row's field, or `None` if the field has been deleted.
    fn definition(&self) -> Option<&Field> {
        self.table.field(self.field).ok()
    }

    /// The row as a condition, valid or not. `None` while the row lacks its operand.
    fn entered_condition(&self) -> Option<Condition> {
        if self.takes_operand() && self.operand.is_empty() {
            return None;
        }
        let field = self.definition()?;
        let operand = self.reader.read_entered(field, &self.operand);
        let mut condition = Condition::new(self.field, self.operator, operand);
        condition.follow_choice(field);
        Some(condition)
    }

    /// Resets the operator and the operand, unless the new field has the same type as the old one
    /// and the operand is free text.
    fn field_changed(&mut self, &old_field: &FieldId, _: &FieldId, _: &Cx<Self>) {
        let has_same_type = self.table.field(old_field).is_ok_and(|old| old.kind() == self.kind());
        let keeps_operand = has_same_type && self.operands().is_none();
        if !keeps_operand && let Some(field) = self.definition() {
            let condition = Self::first_condition_for(field);
            self.operator = condition.operator;
            self.operand = condition.operand;
        }
        (self.changed)();
    }

    fn edited<V>(&mut self, _: &V, _: &V, _: &Cx<Self>) {
        (self.changed)();
    }
}

fn is_checkbox(field: &Field) -> bool {
    field.kind().presentation().editor == Editor::Checkbox
}

fn operator_label(operator: Operator, kind: FieldType) -> String {
    let label = match operator {
        Operator::Equals => "is",
        Operator::NotEquals => "is not",
        Operator::Contains => "contains",
        Operator::NotContains => "does not contain",
        Operator::Has => "has",
        Operator::HasNot => "does not have",
        Operator::Blank => "is blank",
        Operator::NotBlank => "is not blank",
        Operator::Flagged => "is flagged",
        // These are worded differently for numbers and for dates.
        Operator::Greater | Operator::AtLeast | Operator::Less | Operator::AtMost => {
            return format!("is {}", operator.phrase(kind));
        }
    };
    label.to_owned()
}
