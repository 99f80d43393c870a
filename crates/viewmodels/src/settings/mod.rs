//! What the user can set for the whole app. The values are kept in the preferences.
//!
//! - `appearance`: the theme, the density, and how numbers and dates are written.
//! - `tips`: the hints for new users, and which of them have been dismissed.
//! - `page`: the dialog that shows both.

mod appearance;
mod page;
mod tips;

pub(crate) use appearance::Appearance;
pub(crate) use page::SettingsPage;
pub(crate) use tips::Tips;
