//! Validation: rules for a view-model's fields, and the errors that a view shows.
//!
//! The errors of sync rules are not stored, but computed on demand. A field shows its error only
//! once it is *flagged*, so that a fresh form shows none. The stored state is the set of flagged
//! fields and the results of async rules.
//!
//! - This file has the [`Validate`] trait, its state, and the properties that views see.
//! - `rule.rs` has the ready-made [`Rule`]s, and `value_traits.rs` says which types they apply to.
//! - `validator.rs` applies the rules of one field, and decides when the field is flagged.

mod rule;
mod validator;
mod value_traits;

use std::any::Any;
use std::collections::{BTreeMap, HashMap, HashSet};

pub use rule::Rule;
use tokio_util::sync::DropGuard;
pub(crate) use validator::Validator;
pub use value_traits::{Blank, Text};

use crate::ViewModel;
use crate::class::Class;
use crate::property::{Field, Observable, Property, Shape};

/// The state of a view-model's validation. Give the struct one field of this type.
#[derive(Default)]
pub struct Validation {
    /// The names of the fields that show their error, if they have one.
    flagged_fields: HashSet<&'static str>,
    /// The number of calls to `clear_errors`. If the count rises during an update, the hooks do not
    /// flag the fields that this update has changed.
    clear_count: u64,
    /// The async rules that are running or have failed, by the name of their field.
    async_checks: HashMap<&'static str, AsyncCheckState>,
    /// The value of each field at the end of the last update, which is the value that was checked.
    checked_values: HashMap<&'static str, Box<dyn Any + Send>>,
}

enum AsyncCheckState {
    Running { _cancel_on_drop: DropGuard },
    Failed(String),
}

/// Validation, for a view-model with `#[validate(…)]` fields.
///
/// A field shows its error only once it is *flagged*. That happens when its value changes, or when
/// a change to another field changes the result of its sync rules. Views see `errors`, `hasErrors`,
/// `isValid` and `isValidating`.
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

    /// Whether every rule holds, also on fields that are not flagged. False while an async rule is
    /// pending.
    fn is_valid(&self) -> bool {
        let validators = &Self::class().validators;
        !self.is_validating() && validators.iter().all(|validator| validator.error(self).is_none())
    }

    /// Whether an async rule is running, or will start when the current update ends.
    fn is_validating(&self) -> bool {
        let mut async_checks = validation(self).async_checks.values();
        if async_checks.any(|check| matches!(check, AsyncCheckState::Running { .. })) {
            return true;
        }
        Self::class().validators.iter().any(|validator| (validator.is_async_check_due)(self))
    }

    /// Whether any field is showing an error.
    fn has_errors(&self) -> bool {
        shown_errors(self).values().any(Option::is_some)
    }

    /// The error that a field is showing.
    fn error<V>(&self, field: Field<Self, V>) -> Option<String> {
        find_validator(field)?.shown_error(self)
    }

    /// Flags every field, so that all errors show, and returns [`is_valid`](Self::is_valid).
    fn validate_all(&mut self) -> bool {
        let field_names = Self::class().validators.iter().map(|validator| validator.field_name);
        validation_mut(self).flagged_fields.extend(field_names);
        self.is_valid()
    }

    /// Hides all errors, as on a fresh form. Changes in the same update do not flag their fields.
    fn clear_errors(&mut self) {
        let state = validation_mut(self);
        state.flagged_fields.clear();
        state.clear_count += 1;
    }

    /// Sets a field, but only if the value passes the field's sync rules. Otherwise the error is
    /// returned, and not shown.
    fn try_set<V>(&mut self, field: Field<Self, V>, value: V) -> Result<(), String> {
        // Rules read the view-model, so the value has to be in its field while it is checked.
        let old_value = std::mem::replace((field.get_mut)(self), value);
        let Some(validator) = find_validator(field) else {
            return Ok(());
        };
        let verdict = validator.sync_verdict(self);
        if verdict.is_err() {
            *(field.get_mut)(self) = old_value;
        }
        verdict
    }
}

fn validation<T: Validate>(model: &T) -> &Validation {
    (T::VALIDATION.get)(model)
}

fn validation_mut<T: Validate>(model: &mut T) -> &mut Validation {
    (T::VALIDATION.get_mut)(model)
}

fn find_validator<T: Validate, V>(field: Field<T, V>) -> Option<&'static Validator<T>> {
    T::class().validators.iter().find(|validator| validator.field_name == field.name)
}

/// The error that each validated field is showing, by the name of the field.
fn shown_errors<T: Validate>(model: &T) -> BTreeMap<&'static str, Option<String>> {
    T::class()
        .validators
        .iter()
        .map(|validator| (validator.field_name, validator.shown_error(model)))
        .collect()
}

/// The TypeScript type of `errors`, such as `mvvm.Errors<"name" | "email">`.
fn errors_shape<T: Validate>() -> Shape {
    let validators = &T::class().validators;
    let quoted_names: Vec<_> =
        validators.iter().map(|validator| format!("{:?}", validator.field_name)).collect();
    let union_of_names = specta_typescript::define(quoted_names.join(" | "));
    Shape { data: union_of_names.into(), wrapper: Some("Errors") }
}

impl<T: Validate> Class<T> {
    /// Adds the properties through which views see validation.
    pub fn validating(self) -> Self {
        self.property(Property {
            name: "errors",
            docs: "The error that each validated field is showing.",
            observe: |model, observer| shown_errors(model).observe(observer),
            write: None,
            shape: |_| errors_shape::<T>(),
        })
        .property(Property {
            name: "hasErrors",
            docs: "Whether any field is showing an error.",
            observe: |model, observer| model.has_errors().observe(observer),
            write: None,
            shape: bool::shape,
        })
        .property(Property {
            name: "isValid",
            docs: "Whether every rule holds, shown or not.",
            observe: |model, observer| model.is_valid().observe(observer),
            write: None,
            shape: bool::shape,
        })
        .property(Property {
            name: "isValidating",
            docs: "Whether an async rule has yet to answer.",
            observe: |model, observer| model.is_validating().observe(observer),
            write: None,
            shape: bool::shape,
        })
    }
}
