//! How a view-model tells its owner of a change, without knowing that owner.

use std::sync::Arc;

/// A function that an owner gives to a view-model, to be called when something has happened.
pub(crate) type Callback = Arc<dyn Fn() + Send + Sync>;
