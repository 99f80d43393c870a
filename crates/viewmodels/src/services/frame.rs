//! A window's title and menu bar, which the system draws.

use serde::Serialize;
use specta::Type;

/// What the system draws around a window.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Frame {
    pub title: String,
    pub menus: Vec<Menu>,
    /// None to match the system.
    pub is_dark: Option<bool>,
}

/// One menu of the menu bar. Separators go between its sections.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Menu {
    pub title: &'static str,
    pub sections: Vec<Vec<MenuItem>>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Type)]
#[serde(rename_all = "camelCase")]
pub struct MenuItem {
    pub id: &'static str,
    pub label: &'static str,
    pub(crate) icon: Option<&'static str>,
    pub shortcut: Option<&'static str>,
    pub is_enabled: bool,
    /// Whether its shortcut means the same wherever the focus is. Ctrl+Z, say, does not in a text box.
    pub is_global: bool,
    pub(crate) is_on_bar: bool,
    pub(crate) is_for_selection: bool,
}
