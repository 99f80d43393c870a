use std::sync::Arc;

use kartei_core::{Check, Comparison, Field, FieldId, Notation, Operator, Rules, Table};
use kartei_mvvm::{Cx, Validation, ViewModel, view_model};

use crate::controls::Item;
use crate::helpers::Callback;

/// The rules of a field that is being defined.
#[derive(ViewModel)]
pub(crate) struct RulesEditor {
    #[observable(two_way, changed = edited)]
    required: bool,
    #[observable(two_way, changed = edited)]
    unique: bool,
    #[observable(two_way, changed = edited)]
    #[validate(custom = is_length)]
    min_length: String,
    #[observable(two_way, changed = edited)]
    #[validate(custom = is_greater_length)]
    max_length: String,
    #[observable(two_way, changed = edited)]
    #[validate(custom = is_bound)]
    min: String,
    #[observable(two_way, changed = edited)]
    #[validate(custom = is_upper_bound)]
    max: String,
    #[observable(two_way, changed = edited)]
    #[validate(custom = is_pattern)]
    pattern: String,
    #[observable(two_way, changed = edited)]
    operator: Operator,
    #[observable(two_way, changed = edited)]
    compared: Option<FieldId>,
    field: Field,
    table: Arc<Table>,
    notation: Notation,
    validation: Validation,
    changed: Callback,
}

#[view_model]
impl RulesEditor {
    pub(super) fn new(
        table: Arc<Table>,
        field: Field,
        notation: Notation,
        changed: Callback,
    ) -> Self {
        let Rules { required, unique, min_length, max_length, min, max, pattern, comparison } =
            field.settings.rules.clone();
        let [min_length, max_length] = [min_length, max_length]
            .map(|length| length.map_or(String::new(), |length| length.to_string()));
        let operator = comparison.map_or(Operator::NotEquals, |comparison| comparison.operator);
        let (compared, validation) =
            (comparison.map(|comparison| comparison.field), Validation::default());
        Self {
            required,
            unique,
            min_length,
            max_length,
            min: notation.respell(field.format, &min),
            max: notation.respell(field.format, &max),
            pattern,
            operator,
            compared,
            field,
            table,
            notation,
            validation,
            changed,
        }
    }

    /// Whether the field's type can have a length and a pattern.
    #[computed]
    fn is_written(&self) -> bool {
        self.field.kind().is_written()
    }

    #[computed]
    fn has_range(&self) -> bool {
        self.field.kind().is_quantity()
    }

    /// What the empty boxes of a range of dates say.
    #[computed]
    fn date_hint(&self) -> Option<String> {
        self.field.kind().is_date().then(|| self.notation.date_hint())
    }

    #[computed]
    fn operators(&self) -> Vec<Item<Operator>> {
        use Operator::*;
        let order = [AtLeast, Greater, AtMost, Less].into_iter().filter(|_| self.has_range());
        order
            .chain([NotEquals, Equals])
            .map(|operator| Item::new(operator, operator.phrase(self.field.kind())))
            .collect()
    }

    /// The fields that this one can be compared with.
    #[computed]
    fn comparable(&self) -> Vec<Item<FieldId>> {
        let others = self.table.fields.iter().filter(|other| other.id != self.field.id);
        others
            .filter(|other| self.field.kind().compares_with(other.kind()))
            .map(|other| Item::new(other.id, &other.name))
            .collect()
    }

    pub(super) fn rules(&self) -> Rules {
        Rules {
            required: self.required,
            unique: self.unique,
            min_length: self.min_length.trim().parse().ok(),
            max_length: self.max_length.trim().parse().ok(),
            min: self.read_bound(&self.min),
            max: self.read_bound(&self.max),
            pattern: Check::pattern(&self.pattern).map_or(String::new(), |_| self.pattern.clone()),
            comparison: self.compared.map(|field| Comparison { operator: self.operator, field }),
        }
    }

    /// Takes up the field's present type and format.
    pub(super) fn set_field(&mut self, field: Field) {
        self.field = field;
        let operators = self.operators();
        if self.compared.is_none() || operators.iter().all(|item| item.value != self.operator) {
            self.operator = operators[0].value;
        }
    }

    fn read_bound(&self, text: &str) -> String {
        self.notation.read(self.field.format, text.trim()).into_owned()
    }

    fn is_length(&self, text: &str) -> Result<(), String> {
        let is_fine =
            !self.is_written() || text.trim().is_empty() || text.trim().parse::<u32>().is_ok();
        if is_fine { Ok(()) } else { Err("Enter a whole number.".to_owned()) }
    }

    fn is_greater_length(&self, text: &str) -> Result<(), String> {
        match self.rules() {
            Rules { min_length: Some(min), max_length: Some(max), .. }
                if min > max && self.is_written() =>
            {
                Err(kartei_core::Error::CrossedRange.to_string())
            }
            _ => self.is_length(text),
        }
    }

    fn is_bound(&self, text: &str) -> Result<(), String> {
        let is_fine = !self.has_range() || self.field.check_bound(&self.read_bound(text)).is_ok();
        if is_fine {
            Ok(())
        } else {
            Err(format!("Enter {}.", self.notation.example(self.field.kind())))
        }
    }

    fn is_upper_bound(&self, text: &str) -> Result<(), String> {
        let mut field = self.field.clone();
        field.settings.rules = self.rules();
        field.check_range().map_err(|error| error.to_string()).and_then(|()| self.is_bound(text))
    }

    fn is_pattern(&self, text: &str) -> Result<(), String> {
        Check::pattern(text)
            .err()
            .filter(|_| self.is_written())
            .map_or(Ok(()), |error| Err(error.to_string()))
    }

    fn edited<V>(&mut self, _: &V, _: &V, _: &Cx<Self>) {
        (self.changed)();
    }
}
