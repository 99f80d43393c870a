//! `changing` and `changed` hooks. They run at the end of an update, for each field that then
//! differs from its last value, so that plain assignment cannot get past them.

use serde::Serialize;

use super::{Field, is_same};
use crate::class::Class;
use crate::{Cx, ViewModel};

/// Hooks may change fields that have hooks. This many rounds of that is a loop.
const MAX_ROUNDS: usize = 100;

/// A value that can be remembered and compared, as hooks, rules and dirty tracking need.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be compared with its earlier value",
    note = "a field with hooks, rules or `tracked` needs `Clone` and `PartialEq`"
)]
pub trait FieldValue: Clone + PartialEq + Serialize + Send + 'static {}

impl<V: Clone + PartialEq + Serialize + Send + 'static> FieldValue for V {}

/// The hooks of one field of type `V`. Both get the old and then the new value.
pub struct PropertyHooks<T, V> {
    /// Sees the view-model with the old value still in place.
    pub changing: fn(&T, &V, &V),
    /// Sees the view-model with the new value.
    pub changed: fn(&mut T, &V, &V, &Cx<T>),
}

/// Looks at a view-model after an update, and returns whether it may have changed it.
type Hook<T> = Box<dyn FnMut(&mut T, &Cx<T>) -> bool + Send>;
pub(crate) type HookFactory<T> = Box<dyn Fn(&mut T) -> Hook<T> + Send + Sync>;

impl<T: 'static> Class<T> {
    /// Adds the hooks of a field.
    pub fn hooks<V: FieldValue>(mut self, field: Field<T, V>, hooks: PropertyHooks<T, V>) -> Self {
        let (Field { get, get_mut, .. }, PropertyHooks { changing, changed }) = (field, hooks);
        self.hooks.push(Box::new(move |model| {
            let mut last = get(model).clone();
            Box::new(move |model, cx| {
                if is_same(&last, get(model)) {
                    return false;
                }
                let old = last.clone();
                let new = std::mem::replace(get_mut(model), old.clone());
                changing(model, &old, &new);
                get_mut(model).clone_from(&new);
                last = new;
                changed(model, &old, &last, cx);
                true
            })
        }));
        self
    }
}

/// The hooks of one view-model, each with its field's last value.
pub(crate) struct Hooks<T>(Vec<Hook<T>>);

impl<T: ViewModel> Hooks<T> {
    pub(crate) fn new(model: &mut T) -> Self {
        Self(T::class().hooks.iter().map(|factory| factory(model)).collect())
    }

    pub(crate) fn settle(&mut self, model: &mut T, cx: impl FnOnce() -> Cx<T>) {
        if self.0.is_empty() {
            return;
        }
        let cx = cx();
        for _ in 0..MAX_ROUNDS {
            let mut any_changed = false;
            for hook in &mut self.0 {
                any_changed |= hook(model, &cx);
            }
            if !any_changed {
                return;
            }
        }
        panic!("the `changed` hooks of {} keep changing each other's fields", T::class().name);
    }
}
