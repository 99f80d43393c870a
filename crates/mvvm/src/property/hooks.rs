//! `changing` and `changed` hooks. They run at the end of an update, for each field that then
//! differs from its last value, so that plain assignment cannot get past them.

use serde::Serialize;

use crate::class::Class;
use crate::{Cx, ViewModel};

/// Hooks may change fields that have hooks. This many rounds of that is a loop.
const MAX_ROUNDS: usize = 100;

/// The hooks of one field of type `V`. Both get the old and then the new value.
pub struct PropertyHooks<T, V> {
    /// Reads the field.
    pub get: fn(&T) -> &V,
    /// Borrows the field.
    pub get_mut: fn(&mut T) -> &mut V,
    /// Sees the view-model with the old value still in place.
    pub changing: fn(&T, &V, &V),
    /// Sees the view-model with the new value.
    pub changed: fn(&mut T, &V, &V, &Cx<T>),
}

/// Calls a field's hooks if it has changed, and returns whether it had.
type Hook<T> = Box<dyn FnMut(&mut T, &dyn Fn() -> Cx<T>) -> bool + Send>;
pub(crate) type HookFactory<T> = Box<dyn Fn(&T) -> Hook<T> + Send + Sync>;

impl<T: 'static> Class<T> {
    /// Adds the hooks of a field.
    pub fn hooks<V>(mut self, hooks: PropertyHooks<T, V>) -> Self
    where
        V: Clone + PartialEq + Serialize + Send + 'static,
    {
        let PropertyHooks { get, get_mut, changing, changed } = hooks;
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
                changed(model, &old, &last, &cx());
                true
            })
        }));
        self
    }
}

/// Equality in which NaN, at any depth, equals itself.
fn is_same<V: PartialEq + Serialize>(a: &V, b: &V) -> bool {
    let has_nan = |value: &V| V::ne(value, value);
    let json = |value: &V| serde_json::to_string(value).ok();
    a == b || (has_nan(a) && has_nan(b) && json(a) == json(b))
}

/// The hooks of one view-model, each with its field's last value.
pub(crate) struct Hooks<T>(Vec<Hook<T>>);

impl<T: ViewModel> Hooks<T> {
    pub(crate) fn new(model: &T) -> Self {
        Self(T::class().hooks.iter().map(|factory| factory(model)).collect())
    }

    pub(crate) fn settle(&mut self, model: &mut T, cx: impl Fn() -> Cx<T>) {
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
