//! Builds a window's native menu bar, and passes on the items that the user chooses.

use kartei_viewmodels::{Menu, MenuItem, WindowEvent};
use tauri::menu::{MenuEvent, PredefinedMenuItem, Submenu, SubmenuBuilder};
use tauri::{AppHandle, Window, Wry};

use crate::events::forward_window_event;

type NativeMenu = tauri::menu::Menu<Wry>;
type NativeItem = tauri::menu::MenuItem<Wry>;

/// The native menu bar of one window. Clones refer to the same menu bar.
#[derive(Clone)]
pub(super) struct MenuBar {
    menu: NativeMenu,
    /// The items of all menus, in the order in which the shell lists them.
    items: Vec<NativeItem>,
}

impl MenuBar {
    /// Builds a menu bar, and attaches it to the window.
    pub(super) fn attach(window: &Window, menus: &[Menu]) -> tauri::Result<Self> {
        let mut menu_bar = Self { menu: NativeMenu::new(window)?, items: Vec::new() };
        if cfg!(target_os = "macos") {
            menu_bar.menu.append(&macos_app_menu(window)?)?;
        }
        for menu in menus {
            menu_bar.append_menu(window, menu)?;
        }

        window.set_menu(menu_bar.menu.clone())?;
        Ok(menu_bar)
    }

    /// Enables or disables each item. `menus` must list the items that the bar was built from.
    pub(super) fn enable_items(&self, menus: &[Menu]) -> tauri::Result<()> {
        let items = menus.iter().flat_map(|menu| &menu.sections).flatten();
        for (native_item, item) in self.items.iter().zip(items) {
            native_item.set_enabled(item.is_enabled)?;
        }
        Ok(())
    }

    /// Shows this menu bar at the top of the screen, on macOS.
    pub(super) fn set_as_app_menu(&self) -> tauri::Result<()> {
        self.menu.set_as_app_menu()?;
        Ok(())
    }

    fn append_menu(&mut self, window: &Window, menu: &Menu) -> tauri::Result<()> {
        // The ampersand marks the mnemonic: Alt plus the title's first letter opens the menu.
        let submenu = SubmenuBuilder::new(window, format!("&{}", menu.title)).build()?;
        for (index, section) in menu.sections.iter().enumerate() {
            if index > 0 {
                submenu.append(&PredefinedMenuItem::separator(window)?)?;
            }
            for item in section {
                let native_item = native_item(window, item)?;
                if let Err(error) = submenu.append(&native_item) {
                    tracing::warn!(%error, "an item could not be added to the menu bar");
                }
                self.items.push(native_item);
            }
        }

        if cfg!(target_os = "macos") && menu.title == "Edit" {
            submenu.append(&macos_text_menu(window)?)?;
        }
        self.menu.append(&submenu)
    }
}

/// Forwards a chosen menu item to its window's shell.
pub(super) fn on_item_chosen(app: &AppHandle, event: MenuEvent) {
    let Some((window_label, item_id)) = event.id().as_ref().split_once('/') else { return };
    forward_window_event(app, window_label, WindowEvent::Menu(item_id.to_owned()));
}

fn native_item(window: &Window, item: &MenuItem) -> tauri::Result<NativeItem> {
    // A menu event does not identify its window, so the item's id includes the window's label.
    let id = format!("{}/{}", window.label(), item.id);
    // The system intercepts an accelerator's keys before the page sees them. So only the shortcuts
    // that mean the same everywhere can be accelerators.
    let accelerator = match item.shortcut {
        Some(keys) if item.is_global => Some(keys.replace("Mod", "CmdOrCtrl")),
        _ => None,
    };
    NativeItem::with_id(window, id, item.label, item.is_enabled, accelerator)
}

/// The menu with the app's name, which every macOS app has first.
fn macos_app_menu(window: &Window) -> tauri::Result<Submenu<Wry>> {
    SubmenuBuilder::new(window, "Kartei")
        .about(None)
        .separator()
        .services()
        .separator()
        .hide()
        .hide_others()
        .build()
}

/// On macOS, the clipboard shortcuts work in text boxes only if a menu has these standard items.
fn macos_text_menu(window: &Window) -> tauri::Result<Submenu<Wry>> {
    SubmenuBuilder::new(window, "Text").cut().copy().paste().select_all().build()
}
