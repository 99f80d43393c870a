use std::sync::Arc;

use kartei_core::{Condition, Field, FieldId, FieldType, Operator, Reader, Table, Value};
use kartei_mvvm::{Cx, ViewModel, view_model};

use crate::controls::Item;
use crate::helpers::Callback;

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
    /// Its notation is the one that `operand` is written in.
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

    /// What the empty box for the operand says.
    #[computed]
    fn placeholder(&self) -> String {
        match self.kind() {
            kind if kind.is_date() => self.reader.notation().date_hint(),
            kind if kind.is_number() => "Number".to_owned(),
            _ => "Text".to_owned(),
        }
    }

    /// What the operand is picked from. Null if it is typed.
    #[computed]
    fn operands(&self) -> Option<Vec<Item<String>>> {
        let field = self.definition()?;
        let mut items = match (field.kind(), field.format.read(&self.operand)) {
            (FieldType::Boolean, _) => {
                vec![Item::new("true".into(), "checked"), Item::new("false".into(), "unchecked")]
            }
            (_, Value::Reference(_)) => {
                vec![Item::new(self.operand.clone(), self.reader.show(field, &self.operand))]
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
            .then(|| format!("Enter {}.", self.reader.notation().example(self.kind())))
    }

    pub(super) fn condition(&self) -> Option<Condition> {
        self.filled_in().filter(|condition| {
            self.definition().is_some_and(|field| condition.check(field).is_ok())
        })
    }

    /// Returns whether the row still makes sense.
    pub(super) fn set_table(&mut self, table: Arc<Table>, reader: Reader) -> bool {
        let mut condition = self.filled_in();
        let has_other_notation = reader.notation() != self.reader.notation();
        self.table = table;
        self.reader = reader;
        if let Some((condition, field)) = condition.as_mut().zip(self.definition()) {
            condition.follow_choice(field);
            // Otherwise the operand stays as it is, since the user may be typing it.
            if has_other_notation || condition.choice.is_some() {
                self.show_operand(&condition.operand);
            }
        }
        self.definition().is_some_and(|field| Self::is_offered(self.operator, field))
    }

    pub(super) fn is_offered(operator: Operator, field: &Field) -> bool {
        operators(field.kind()).iter().any(|item| item.value == operator)
    }

    fn show_operand(&mut self, standard: &str) {
        self.operand = match self.definition() {
            Some(field) => {
                let format = self.reader.catalogue().entry_format(field);
                self.reader.notation().respell(format, standard)
            }
            None => standard.to_owned(),
        };
    }

    fn definition(&self) -> Option<&Field> {
        self.table.field(self.field).ok()
    }

    fn filled_in(&self) -> Option<Condition> {
        let is_filled_in = !self.takes_operand() || !self.operand.is_empty();
        let field = self.definition().filter(|_| is_filled_in)?;
        let operand = self.reader.read_entered(field, &self.operand);
        let mut condition = Condition::new(self.field, self.operator, operand);
        condition.follow_choice(field);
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
