//! Hooks: code that runs at the end of each update of a view-model.
//!
//! Fields are assigned directly, so there is no setter that could call `changing` and `changed`.
//! Instead, a field's hook remembers the field's last value, and calls them if the value differs.
//! Validation uses hooks too.

use serde::Serialize;

use super::{Field, is_same_value};
use crate::class::Class;
use crate::{Cx, ViewModel};

/// Hooks may change fields that have hooks, so they run in rounds. If fields still change after
/// this many rounds, `run_until_stable` assumes an endless loop and panics.
const MAX_ROUNDS: usize = 100;

/// A value that can be cloned and compared. Fields with hooks, rules or dirty tracking need this.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be compared with its earlier value",
    note = "a field with hooks, rules or `tracked` needs `Clone` and `PartialEq`"
)]
pub trait FieldValue: Clone + PartialEq + Serialize + Send + 'static {}

impl<V: Clone + PartialEq + Serialize + Send + 'static> FieldValue for V {}

/// The app's callbacks for one field of type `V`. Both get the old value and then the new value.
pub struct PropertyHooks<T, V> {
    /// Called while the field holds the old value.
    pub changing: fn(&T, &V, &V),
    /// Called once the field holds the new value.
    pub changed: fn(&mut T, &V, &V, &Cx<T>),
}

/// Whether a hook has made another round of hooks necessary.
#[derive(PartialEq)]
pub(crate) enum HookEffect {
    FieldsUnchanged,
    FieldsMayHaveChanged,
}

/// Runs after each update of one view-model.
type Hook<T> = Box<dyn FnMut(&mut T, &Cx<T>) -> HookEffect + Send>;

/// Creates a hook for a new view-model. Each view-model needs its own, because hooks have state.
pub(crate) type HookFactory<T> = Box<dyn Fn(&mut T) -> Hook<T> + Send + Sync>;

impl<T: 'static> Class<T> {
    /// Adds the `changing` and `changed` callbacks of a field.
    pub fn hooks<V: FieldValue>(mut self, field: Field<T, V>, hooks: PropertyHooks<T, V>) -> Self {
        let Field { get, get_mut, .. } = field;
        let PropertyHooks { changing, changed } = hooks;
        self.hook_factories.push(Box::new(move |model| {
            let mut last_value = get(model).clone();
            Box::new(move |model, cx| {
                if is_same_value(&last_value, get(model)) {
                    return HookEffect::FieldsUnchanged;
                }

                // The field has been assigned already, so the old value is put back for `changing`.
                let old_value = last_value.clone();
                let new_value = std::mem::replace(get_mut(model), old_value.clone());
                changing(model, &old_value, &new_value);

                get_mut(model).clone_from(&new_value);
                last_value = new_value;
                changed(model, &old_value, &last_value, cx);
                HookEffect::FieldsMayHaveChanged
            })
        }));
        self
    }
}

/// The hooks of one view-model.
pub(crate) struct Hooks<T> {
    hooks: Vec<Hook<T>>,
}

impl<T: ViewModel> Hooks<T> {
    pub(crate) fn new(model: &mut T) -> Self {
        let hooks = T::class().hook_factories.iter().map(|factory| factory(model)).collect();
        Self { hooks }
    }

    /// Runs all hooks, round after round, until a round changes no field. `make_cx` is called only
    /// if there are hooks, so that updating a view-model without hooks does not create a `Cx`.
    pub(crate) fn run_until_stable(&mut self, model: &mut T, make_cx: impl FnOnce() -> Cx<T>) {
        if self.hooks.is_empty() {
            return;
        }
        let cx = make_cx();
        for _ in 0..MAX_ROUNDS {
            let mut is_stable = true;
            for hook in &mut self.hooks {
                if hook(model, &cx) == HookEffect::FieldsMayHaveChanged {
                    is_stable = false;
                }
            }
            if is_stable {
                return;
            }
        }
        panic!("the `changed` hooks of {} keep changing each other's fields", T::class().name);
    }
}
