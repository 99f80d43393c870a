//! The description of a view-model type: its properties, commands and hooks.
//!
//! The macros generate the code that builds a [`Class`], once for each type. `#[derive(ViewModel)]`
//! adds the fields, and `#[view_model]` adds the computed properties and the commands. Each feature
//! has its builder methods in its own module.

use std::any::{Any, TypeId};
use std::collections::BTreeMap;

use parking_lot::Mutex;

use crate::command::CommandEntry;
use crate::dirty_tracking::TrackedField;
use crate::property::{HookFactory, Property};
use crate::validation::Validator;

/// A struct that views can bind to.
///
/// Derive it on the struct, and put [`#[view_model]`](crate::view_model) on one `impl` block.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a view-model",
    note = "it needs `#[derive(ViewModel)]` on the struct and `#[view_model]` on one `impl` block"
)]
pub trait ViewModel: Sized + Send + 'static {
    #[doc(hidden)]
    fn class() -> &'static Class<Self>;
}

/// The part of a class that `#[derive(ViewModel)]` generates.
#[diagnostic::on_unimplemented(message = "`{Self}` needs `#[derive(ViewModel)]`")]
pub trait Fields: Sized {
    /// A class that has the observable fields, but no computed properties or commands yet.
    fn fields() -> Class<Self>;
}

/// The members of a view-model type.
pub struct Class<T> {
    pub(crate) name: &'static str,
    pub(crate) docs: &'static str,
    pub(crate) properties: Vec<Property<T>>,
    pub(crate) hook_factories: Vec<HookFactory<T>>,
    pub(crate) validators: Vec<Validator<T>>,
    pub(crate) tracked_fields: Vec<TrackedField<T>>,
    pub(crate) commands: Vec<CommandEntry<T>>,
}

impl<T> Class<T> {
    /// A class without members.
    pub fn new(name: &'static str, docs: &'static str) -> Self {
        Self {
            name,
            docs,
            properties: Vec::new(),
            hook_factories: Vec::new(),
            validators: Vec::new(),
            tracked_fields: Vec::new(),
            commands: Vec::new(),
        }
    }

    /// Adds an observable field or a computed property.
    pub fn property(mut self, property: Property<T>) -> Self {
        self.properties.push(property);
        self
    }

    pub(crate) fn find_property(&self, name: &str) -> Option<&Property<T>> {
        self.properties.iter().find(|property| property.name == name)
    }

    pub(crate) fn find_command(&self, name: &str) -> Option<&CommandEntry<T>> {
        self.commands.iter().find(|command| command.name == name)
    }
}

/// Returns the class of a generic view-model, and builds it on first use.
///
/// A non-generic view-model caches its class in a `static`. That does not work in generic code,
/// where all instantiations would share the one `static`.
pub fn generic_class<T: 'static>(build: fn() -> Class<T>) -> &'static Class<T> {
    type AnyClass = &'static (dyn Any + Send + Sync);
    static CLASSES: Mutex<BTreeMap<TypeId, AnyClass>> = Mutex::new(BTreeMap::new());

    let mut classes = CLASSES.lock();
    let class = *classes.entry(TypeId::of::<T>()).or_insert_with(|| Box::leak(Box::new(build())));
    class.downcast_ref().expect("each class is stored under its own type's id")
}
