use crate::command::CommandEntry;
use crate::property::{HookFactory, Property};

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
    pub(crate) commands: Vec<CommandEntry<T>>,
}

impl<T> Class<T> {
    /// A class without members.
    pub fn new(name: &'static str, docs: &'static str) -> Self {
        Self { name, docs, properties: Vec::new(), hooks: Vec::new(), commands: Vec::new() }
    }

    /// Adds an observable field or a computed property.
    pub fn property(mut self, property: Property<T>) -> Self {
        self.properties.push(property);
        self
    }
}
