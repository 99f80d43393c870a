use std::sync::Arc;

use kartei_core::{Condition, Field, FieldId, FieldType, Operator, Table};
use kartei_mvvm::{Cx, ViewModel, view_model};
use serde::Serialize;
use specta::Type;

/// One condition in the filter editor.
#[derive(ViewModel)]
pub(crate) struct FilterRow {
    #[observable(two_way, changed = field_changed)]
    field: FieldId,
    #[observable(two_way, changed = changed)]
    operator: Operator,
    #[observable(two_way, changed = changed)]
    operand: String,
    table: Arc<Table>,
    on_change: Box<dyn Fn() + Send>,
}

#[derive(Serialize, Type)]
struct OperatorChoice {
    value: Operator,
    label: &'static str,
}

#[view_model]
impl FilterRow {
    pub(super) fn new(
        table: Arc<Table>,
        Condition { field, operator, operand }: Condition,
        on_change: impl Fn() + Send + 'static,
    ) -> Self {
        Self { field, operator, operand, table, on_change: Box::new(on_change) }
    }

    /// The condition that a new row for `field` starts with.
    pub(super) fn blank(field: &Field) -> Condition {
        let operand = if field.format.kind == FieldType::Boolean { "true" } else { "" };
        Condition {
            field: field.id,
            operator: operators(field.format.kind)[0].0,
            operand: operand.to_owned(),
        }
    }

    #[computed]
    fn kind(&self) -> FieldType {
        self.table.field(self.field).map(|field| field.format.kind).unwrap_or_default()
    }

    #[computed]
    fn operators(&self) -> Vec<OperatorChoice> {
        operators(self.kind())
            .into_iter()
            .map(|(value, label)| OperatorChoice { value, label })
            .collect()
    }

    #[computed]
    fn takes_operand(&self) -> bool {
        self.operator.takes_operand()
    }

    /// Why the row is being ignored, if it is filled in but cannot be applied.
    #[computed]
    fn problem(&self) -> Option<String> {
        (self.filled_in().is_some() && self.condition().is_none())
            .then(|| format!("Enter {}.", self.kind().example()))
    }

    pub(super) fn condition(&self) -> Option<Condition> {
        self.filled_in().filter(|condition| {
            self.table.field(self.field).and_then(|field| condition.check(field)).is_ok()
        })
    }

    fn filled_in(&self) -> Option<Condition> {
        let is_filled_in = !self.takes_operand() || !self.operand.is_empty();
        is_filled_in.then(|| Condition {
            field: self.field,
            operator: self.operator,
            operand: self.operand.clone(),
        })
    }

    fn field_changed(&mut self, old: &FieldId, new: &FieldId, _: &Cx<Self>) {
        let kind = |id: &FieldId| self.table.field(*id).ok().map(|field| field.format.kind);
        if let Some(field) = self.table.field(*new).ok().filter(|_| kind(old) != kind(new)) {
            Condition { operator: self.operator, operand: self.operand, .. } = Self::blank(field);
        }
        (self.on_change)();
    }

    fn changed<V>(&mut self, _: &V, _: &V, _: &Cx<Self>) {
        (self.on_change)();
    }
}

/// The most useful one comes first.
fn operators(kind: FieldType) -> Vec<(Operator, &'static str)> {
    use Operator::*;
    let mut operators = match kind {
        FieldType::Text => vec![
            (Contains, "contains"),
            (NotContains, "does not contain"),
            (Equals, "is exactly"),
            (NotEquals, "is not"),
        ],
        FieldType::Integer | FieldType::Decimal => {
            vec![
                (Equals, "is"),
                (NotEquals, "is not"),
                (Greater, "is more than"),
                (AtLeast, "is at least"),
                (Less, "is less than"),
                (AtMost, "is at most"),
            ]
        }
        FieldType::Date | FieldType::DateTime => {
            vec![
                (AtLeast, "is on or after"),
                (AtMost, "is on or before"),
                (Greater, "is after"),
                (Less, "is before"),
                (Equals, "is"),
                (NotEquals, "is not"),
            ]
        }
        FieldType::Boolean => vec![(Equals, "is")],
    };
    operators.extend([(Blank, "is blank"), (NotBlank, "is not blank")]);
    operators.extend((kind != FieldType::Text).then_some((Flagged, "is flagged")));
    operators
}
