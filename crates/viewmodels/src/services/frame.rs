//! A window's title and menu bar, which the system draws.

use serde::Serialize;
use specta::Type;

/// What the system draws around a window.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Frame {
    pub title: String,
    pub menus: Vec<Menu>,
    /// Whether the frame is dark. With `None`, it matches the system's theme.
    pub is_dark: Option<bool>,
}

/// One menu of the menu bar. Separators go between its sections.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Menu {
    pub title: &'static str,
    pub sections: Vec<Vec<MenuItem>>,
}

/// A command, as menus, bars and the palette show it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Type)]
#[serde(rename_all = "camelCase")]
pub struct MenuItem {
    pub id: &'static str,
    pub label: &'static str,
    pub(crate) icon: Option<&'static str>,
    pub shortcut: Option<&'static str>,
    pub is_enabled: bool,
    /// Whether the shortcut means the same wherever the focus is. Ctrl+Z is not global, for
    /// example, because a text box has an undo of its own.
    pub is_global: bool,
    /// Whether the command bar above a table shows the item.
    pub(crate) is_on_bar: bool,
    /// Whether a selection's context menu and bar show the item.
    pub(crate) is_for_selection: bool,
}
