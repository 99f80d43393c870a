//! The old names of what has been renamed, for programs that use them.

#[deprecated = "use `AppState`"]
pub type Desk = crate::app_state::AppState;
