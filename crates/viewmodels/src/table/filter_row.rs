use std::sync::Arc;

use kartei_core::{Condition, Field, FieldId, FieldType, Operator, Table, Value};
use kartei_mvvm::{Cx, ViewModel, view_model};

use crate::scope::Notify;
use crate::words::Item;

/// One condition in the filter builder.
#[derive(ViewModel)]
pub(crate) struct FilterRow {
    #[observable(two_way, changed = field_changed)]
    field: FieldId,
    #[observable(two_way, changed = edited)]
    operator: Operator,
    #[observable(two_way, changed = edited)]
    operand: String,
    table: Arc<Table>,
    changed: Notify,
}

#[view_model]
impl FilterRow {
    pub(super) fn new(
        table: Arc<Table>,
        Condition { field, operator, operand, .. }: Condition,
        changed: Notify,
    ) -> Self {
        Self { field, operator, operand, table, changed }
    }

    /// The condition that a new row for `field` starts with.
    pub(super) fn blank(field: &Field) -> Condition {
        let operand = if field.kind() == FieldType::Boolean { "true" } else { "" };
        Condition::new(field.id, operators(field.kind())[0].value, operand)
    }

    #[computed]
    fn kind(&self) -> FieldType {
        self.definition().map(Field::kind).unwrap_or_default()
    }

    #[computed]
    fn operators(&self) -> Vec<Item<Operator>> {
        operators(self.kind())
    }

    #[computed]
    fn takes_operand(&self) -> bool {
        self.operator.takes_operand()
    }

    /// What the operand is picked from. Null if it is typed.
    #[computed]
    fn operands(&self) -> Option<Vec<Item<String>>> {
        let field = self.definition()?;
        let mut items = match (field.kind(), field.format.read(&self.operand)) {
            (FieldType::Boolean, _) => {
                vec![Item::new("true".into(), "checked"), Item::new("false".into(), "unchecked")]
            }
            (_, Value::Reference(reference)) => {
                vec![Item::new(self.operand.clone(), reference.label)]
            }
            (kind, _) if kind.has_choices() => field
                .settings
                .choices
                .iter()
                .map(|choice| Item::new(choice.name.clone(), &choice.name))
                .collect(),
            _ => return None,
        };
        if !self.operand.is_empty() && items.iter().all(|item| item.value != self.operand) {
            items.push(Item::new(self.operand.clone(), &self.operand));
        }
        Some(items)
    }

    /// Why the row is being ignored, if it is filled in but cannot be applied.
    #[computed]
    fn problem(&self) -> Option<String> {
        (self.filled_in().is_some() && self.condition().is_none())
            .then(|| format!("Enter {}.", self.kind().example()))
    }

    pub(super) fn condition(&self) -> Option<Condition> {
        self.filled_in().filter(|condition| {
            self.definition().is_some_and(|field| condition.check(field).is_ok())
        })
    }

    /// Returns whether the row still makes sense.
    pub(super) fn set_table(&mut self, table: Arc<Table>) -> bool {
        if let Some((mut condition, field)) = self.filled_in().zip(table.field(self.field).ok()) {
            condition.follow_choice(field);
            self.operand = condition.operand;
        }
        self.table = table;
        self.definition().is_some()
            && self.operators().iter().any(|item| item.value == self.operator)
    }

    fn definition(&self) -> Option<&Field> {
        self.table.field(self.field).ok()
    }

    fn filled_in(&self) -> Option<Condition> {
        let is_filled_in = !self.takes_operand() || !self.operand.is_empty();
        let mut condition =
            is_filled_in.then(|| Condition::new(self.field, self.operator, &self.operand))?;
        condition.follow_choice(self.definition()?);
        Some(condition)
    }

    fn field_changed(&mut self, &old: &FieldId, _: &FieldId, _: &Cx<Self>) {
        let is_alike = self.table.field(old).is_ok_and(|old| old.kind() == self.kind())
            && self.operands().is_none();
        if let Some(field) = self.definition().filter(|_| !is_alike) {
            Condition { operator: self.operator, operand: self.operand, .. } = Self::blank(field);
        }
        (self.changed)();
    }

    fn edited<V>(&mut self, _: &V, _: &V, _: &Cx<Self>) {
        (self.changed)();
    }
}

/// The most useful one comes first.
fn operators(kind: FieldType) -> Vec<Item<Operator>> {
    use Operator::*;
    let equality =
        [(Equals, "is"), (NotEquals, "is not")].map(|(value, label)| Item::new(value, label));
    let order = |operator: Operator| Item::new(operator, format!("is {}", operator.phrase(kind)));
    let mut items: Vec<_> = match kind {
        _ if kind.is_number() => {
            equality.into_iter().chain([Greater, AtLeast, Less, AtMost].map(order)).collect()
        }
        _ if kind.is_date() => {
            [AtLeast, AtMost, Greater, Less].map(order).into_iter().chain(equality).collect()
        }
        FieldType::Boolean | FieldType::Choice => equality.into(),
        FieldType::MultipleChoice => {
            vec![Item::new(Has, "has"), Item::new(HasNot, "does not have")]
        }
        _ => [Item::new(Contains, "contains"), Item::new(NotContains, "does not contain")]
            .into_iter()
            .chain(equality)
            .collect(),
    };
    items.extend([
        Item::new(Blank, "is blank"),
        Item::new(NotBlank, "is not blank"),
        Item::new(Flagged, "is flagged"),
    ]);
    items
}
