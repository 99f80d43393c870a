use std::any::{Any, TypeId};
use std::collections::BTreeMap;

use parking_lot::Mutex;

use crate::command::CommandEntry;
use crate::dirty::Tracker;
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

/// The half of a class that the derive macro knows.
#[diagnostic::on_unimplemented(message = "`{Self}` needs `#[derive(ViewModel)]`")]
pub trait Fields: Sized {
    /// A class that has the observable fields, and as yet no computed properties or commands.
    fn fields() -> Class<Self>;
}

/// The members of a view-model type.
pub struct Class<T> {
    pub(crate) name: &'static str,
    pub(crate) docs: &'static str,
    pub(crate) properties: Vec<Property<T>>,
    pub(crate) hooks: Vec<HookFactory<T>>,
    pub(crate) validators: Vec<Validator<T>>,
    pub(crate) trackers: Vec<Tracker<T>>,
    pub(crate) commands: Vec<CommandEntry<T>>,
}

impl<T> Class<T> {
    /// A class without members.
    pub fn new(name: &'static str, docs: &'static str) -> Self {
        Self {
            name,
            docs,
            properties: Vec::new(),
            hooks: Vec::new(),
            validators: Vec::new(),
            trackers: Vec::new(),
            commands: Vec::new(),
        }
    }

    /// Adds an observable field or a computed property.
    pub fn property(mut self, property: Property<T>) -> Self {
        self.properties.push(property);
        self
    }
}

/// The class of a generic view-model, for which Rust has no `static` per type.
pub fn generic_class<T: 'static>(build: fn() -> Class<T>) -> &'static Class<T> {
    static CLASSES: Mutex<BTreeMap<TypeId, &'static (dyn Any + Send + Sync)>> =
        Mutex::new(BTreeMap::new());
    let class =
        *CLASSES.lock().entry(TypeId::of::<T>()).or_insert_with(|| Box::leak(Box::new(build())));
    class.downcast_ref().expect("classes are filed by their type")
}
