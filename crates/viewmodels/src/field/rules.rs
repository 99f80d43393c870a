//! The part of the field dialog that edits the rules.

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
    #[validate(custom = check_length)]
    min_length: String,
    #[observable(two_way, changed = edited)]
    #[validate(custom = check_max_length)]
    max_length: String,
    #[observable(two_way, changed = edited)]
    #[validate(custom = check_bound)]
    min: String,
    #[observable(two_way, changed = edited)]
    #[validate(custom = check_max)]
    max: String,
    #[observable(two_way, changed = edited)]
    #[validate(custom = check_pattern)]
    pattern: String,
    #[observable(two_way, changed = edited)]
    operator: Operator,
    /// The field that `operator` compares this field with. Null if there is no comparison rule.
    #[observable(two_way, changed = edited)]
    compared: Option<FieldId>,
    /// The field as the rest of the dialog defines it.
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
        let rules = &field.settings.rules;
        Self {
            required: rules.required,
            unique: rules.unique,
            min_length: length_as_text(rules.min_length),
            max_length: length_as_text(rules.max_length),
            min: notation.respell(field.format, &rules.min),
            max: notation.respell(field.format, &rules.max),
            pattern: rules.pattern.clone(),
            operator: rules.comparison.map_or(Operator::NotEquals, |rule| rule.operator),
            compared: rules.comparison.map(|rule| rule.field),
            field,
            table,
            notation,
            validation: Validation::default(),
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

    /// The placeholder text for the minimum and maximum. Null unless the field holds dates.
    #[computed]
    fn date_hint(&self) -> Option<String> {
        self.field.kind().is_date().then(|| self.notation.date_hint())
    }

    /// The operators for comparing the field with another field.
    #[computed]
    fn operators(&self) -> Vec<Item<Operator>> {
        use Operator::*;
        let operators: &[Operator] = if self.has_range() {
            &[AtLeast, Greater, AtMost, Less, NotEquals, Equals]
        } else {
            &[NotEquals, Equals]
        };
        let kind = self.field.kind();
        operators.iter().map(|&operator| Item::new(operator, operator.phrase(kind))).collect()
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

    /// The rules as they are to be saved. A length or a pattern that is invalid is left out.
    pub(super) fn rules(&self) -> Rules {
        let is_valid_pattern = Check::pattern(&self.pattern).is_ok();
        Rules {
            required: self.required,
            unique: self.unique,
            min_length: self.min_length.trim().parse().ok(),
            max_length: self.max_length.trim().parse().ok(),
            min: self.read_bound(&self.min),
            max: self.read_bound(&self.max),
            pattern: if is_valid_pattern { self.pattern.clone() } else { String::new() },
            comparison: self.compared.map(|field| Comparison { operator: self.operator, field }),
        }
    }

    /// Updates the field's type and format. Resets the operator if it is unused or no longer
    /// offered.
    pub(super) fn set_field(&mut self, field: Field) {
        self.field = field;
        let operators = self.operators();
        let is_still_offered = operators.iter().any(|item| item.value == self.operator);
        if self.compared.is_none() || !is_still_offered {
            self.operator = operators[0].value;
        }
    }

    fn read_bound(&self, text: &str) -> String {
        self.notation.read(self.field.format, text.trim()).into_owned()
    }

    fn check_length(&self, text: &str) -> Result<(), String> {
        let text = text.trim();
        if self.is_written() && !text.is_empty() && text.parse::<u32>().is_err() {
            return Err("Enter a whole number.".to_owned());
        }
        Ok(())
    }

    fn check_max_length(&self, text: &str) -> Result<(), String> {
        if let Rules { min_length: Some(min), max_length: Some(max), .. } = self.rules()
            && self.is_written()
            && min > max
        {
            return Err(kartei_core::Error::CrossedRange.to_string());
        }
        self.check_length(text)
    }

    fn check_bound(&self, text: &str) -> Result<(), String> {
        if self.has_range() && self.field.check_bound(&self.read_bound(text)).is_err() {
            return Err(format!("Enter {}.", self.notation.example(self.field.kind())));
        }
        Ok(())
    }

    fn check_max(&self, text: &str) -> Result<(), String> {
        let mut field = self.field.clone();
        field.settings.rules = self.rules();
        field.check_range().map_err(|error| error.to_string())?;
        self.check_bound(text)
    }

    fn check_pattern(&self, text: &str) -> Result<(), String> {
        if self.is_written() {
            Check::pattern(text).map_err(|error| error.to_string())?;
        }
        Ok(())
    }

    fn edited<V>(&mut self, _: &V, _: &V, _: &Cx<Self>) {
        (self.changed)();
    }
}

fn length_as_text(length: Option<u32>) -> String {
    length.map(|length| length.to_string()).unwrap_or_default()
}
