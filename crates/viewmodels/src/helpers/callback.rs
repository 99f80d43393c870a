//! Lets a view-model notify its owner of a change without depending on the owner's type.

use std::sync::Arc;

/// A function that an owner passes to a view-model, which calls it to report an event.
pub(crate) type Callback = Arc<dyn Fn() + Send + Sync>;
