//! A field's error is a function of the view-model, worked out when it is asked for. All that is
//! kept is which fields are flagged, and the answers of async rules.

mod rule;
mod validator;

use std::any::Any;
use std::collections::{BTreeMap, HashMap, HashSet};

pub use rule::{Blank, Rule, Text};
use tokio_util::sync::DropGuard;
pub(crate) use validator::Validator;

use crate::ViewModel;
use crate::class::Class;
use crate::property::{Field, Observable, Property, Shape};

/// The state of a view-model's validation. Give the struct one field of this type.
#[derive(Default)]
pub struct Validation {
    flagged: HashSet<&'static str>,
    /// How often the errors have been cleared. Changes in the same update flag nothing.
    clears: u64,
    async_checks: HashMap<&'static str, AsyncState>,
    /// The value that each field had at the end of the last update, and so the one that was checked.
    seen: HashMap<&'static str, Box<dyn Any + Send>>,
}

enum AsyncState {
    Running { _stop: DropGuard },
    Failed(String),
}

/// Validation, for a view-model with `#[validate(…)]` fields.
///
/// A field is flagged once it has changed, or once a change elsewhere has changed its verdict.
/// Views see `errors`, `hasErrors`, `isValid` and `isValidating`.
///
/// ```
/// use kartei_mvvm::{Validate, Validation, ViewModel, view_model};
///
/// #[derive(ViewModel, Default)]
/// struct Account {
///     #[observable(two_way)]
///     #[validate(required, length = 8..)]
///     password: String,
///     #[observable(two_way)]
///     #[validate(custom = matches_password)]
///     repeated: String,
///     validation: Validation,
/// }
///
/// #[view_model]
/// impl Account {
///     #[command(can_execute = is_valid)]
///     fn save(&mut self) {}
///
///     fn matches_password(&self, repeated: &str) -> Result<(), String> {
///         if repeated == self.password { Ok(()) } else { Err("The passwords differ.".into()) }
///     }
/// }
/// ```
pub trait Validate: ViewModel {
    #[doc(hidden)]
    const VALIDATION: Field<Self, Validation>;

    /// Whether every rule holds, flagged or not. False while an async rule has yet to answer.
    fn is_valid(&self) -> bool {
        !self.is_validating()
            && Self::class().validators.iter().all(|validator| validator.error(self).is_none())
    }

    /// Whether an async rule has yet to answer.
    fn is_validating(&self) -> bool {
        state(self).async_checks.values().any(|check| matches!(check, AsyncState::Running { .. }))
            || Self::class().validators.iter().any(|validator| (validator.is_unchecked)(self))
    }

    /// Whether any field is showing an error.
    fn has_errors(&self) -> bool {
        errors(self).values().any(Option::is_some)
    }

    /// The error that a field is showing.
    fn error<V>(&self, field: Field<Self, V>) -> Option<String> {
        validator(field)?.shown_error(self)
    }

    /// Flags every field that breaks a rule, and returns [`is_valid`](Self::is_valid).
    fn validate_all(&mut self) -> bool {
        state_mut(self)
            .flagged
            .extend(Self::class().validators.iter().map(|validator| validator.name));
        self.is_valid()
    }

    /// Makes the form fresh again, with the values that it has at the end of this update.
    fn clear_errors(&mut self) {
        let state = state_mut(self);
        state.flagged.clear();
        state.clears += 1;
    }

    /// Sets a field only if the value keeps its rules, async ones apart. The error is returned, not shown.
    fn try_set<V>(&mut self, field: Field<Self, V>, value: V) -> Result<(), String> {
        let old = std::mem::replace((field.get_mut)(self), value);
        let verdict = validator(field).map_or(Ok(()), |validator| validator.verdict(self));
        verdict.inspect_err(|_| *(field.get_mut)(self) = old)
    }
}

fn state<T: Validate>(model: &T) -> &Validation {
    (T::VALIDATION.get)(model)
}

fn state_mut<T: Validate>(model: &mut T) -> &mut Validation {
    (T::VALIDATION.get_mut)(model)
}

fn validator<T: Validate, V>(field: Field<T, V>) -> Option<&'static Validator<T>> {
    T::class().validators.iter().find(|validator| validator.name == field.name)
}

fn errors<T: Validate>(model: &T) -> BTreeMap<&'static str, Option<String>> {
    T::class()
        .validators
        .iter()
        .map(|validator| (validator.name, validator.shown_error(model)))
        .collect()
}

impl<T: Validate> Class<T> {
    /// Adds the properties through which views see validation.
    pub fn validating(self) -> Self {
        let flag = |name, docs, observe| Property::<T> {
            name,
            docs,
            observe,
            write: None,
            shape: bool::shape,
        };
        self.property(Property {
            name: "errors",
            docs: "The error that each validated field is showing.",
            observe: |model, observer| errors(model).observe(observer),
            write: None,
            shape: |_| {
                let names: Vec<_> = T::class()
                    .validators
                    .iter()
                    .map(|validator| format!("{:?}", validator.name))
                    .collect();
                Shape {
                    data: specta_typescript::define(names.join(" | ")).into(),
                    wrapper: Some("Errors"),
                }
            },
        })
        .property(flag("hasErrors", "Whether any field is showing an error.", |model, to| {
            model.has_errors().observe(to)
        }))
        .property(flag("isValid", "Whether every rule holds, shown or not.", |model, to| {
            model.is_valid().observe(to)
        }))
        .property(flag(
            "isValidating",
            "Whether an async rule has yet to answer.",
            |model, to| model.is_validating().observe(to),
        ))
    }
}
