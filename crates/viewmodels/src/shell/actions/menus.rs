//! The list of what a window can do, menu by menu.

use kartei_core::Layout;
use kartei_mvvm::Navigator;

use super::action::Action;
use super::model::Actions;
use super::targets::Targets;
use crate::arrangement::{Arrangement, ViewSaver};
use crate::field::FieldCommands;
use crate::grid::{Editor, RangeCommands};
use crate::live::SourceBar;
use crate::record::{RecordCommands, RecordPane};
use crate::services::MenuItem;
use crate::shell::model::Shell;
use crate::shell::updates::Updates;
use crate::sync::SyncStatus;
use crate::table::{LAYOUTS, LayoutInfo};
use crate::workspace::{Sidebar, TabStrip, Workspace};

/// The actions of one menu in the menu bar.
pub(super) struct ActionMenu {
    pub(super) title: &'static str,
    pub(super) sections: Vec<Section>,
}

/// The actions between two separators.
type Section = Vec<Action>;

/// All menus. They list the same actions whatever the targets are, because the native menu bar is
/// built only once.
pub(super) fn all_menus(targets: &Targets) -> Vec<ActionMenu> {
    vec![
        ActionMenu { title: "File", sections: file_menu(targets) },
        ActionMenu { title: "Edit", sections: edit_menu(targets) },
        ActionMenu { title: "Record", sections: record_menu(targets) },
        ActionMenu { title: "Table", sections: table_menu(targets) },
        ActionMenu { title: "View", sections: view_menu(targets) },
    ]
}

fn file_menu(targets: &Targets) -> Vec<Section> {
    let Targets { shell, records, sync, updates, .. } = targets;
    vec![
        vec![
            Action::new("new-database", Shell::NEW_DATABASE, shell).global(),
            Action::new("open-database", Shell::OPEN_DATABASE, shell).global(),
            Action::new("backups", Shell::SHOW_BACKUPS, shell),
            Action::new("close-database", Shell::CLOSE_DATABASE, shell),
        ],
        vec![
            Action::new("import", Shell::IMPORT_FILE, shell).global(),
            Action::new("export", RecordCommands::EXPORT, records).global().on_bar(),
        ],
        vec![
            Action::new("share", SyncStatus::SHARE, sync),
            Action::new("join", Shell::JOIN, shell),
            Action::new("sync", SyncStatus::SYNC_NOW, sync),
            Action::new("conflicts", SyncStatus::SHOW_CONFLICTS, sync),
            Action::new("stop-sync", SyncStatus::STOP, sync),
        ],
        vec![
            Action::new("settings", Shell::SHOW_SETTINGS, shell).global(),
            Action::new("updates", Updates::CHECK, updates),
        ],
        vec![Action::new("quit", Shell::QUIT, shell).global()],
    ]
}

/// While a text box has the focus, it handles these actions instead. `TextBox::command_for` matches
/// them by id.
fn edit_menu(targets: &Targets) -> Vec<Section> {
    let Targets { workspace, range, .. } = targets;
    vec![
        vec![
            Action::new("undo", Workspace::UNDO, workspace),
            Action::new("redo", Workspace::REDO, workspace),
        ],
        vec![
            Action::new("cut", RangeCommands::CUT, range).for_selection(),
            Action::new("copy", RangeCommands::COPY, range).for_selection(),
            Action::new("paste", RangeCommands::PASTE_CLIPBOARD, range).for_selection(),
            Action::new("clear", RangeCommands::CLEAR, range).for_selection(),
        ],
    ]
}

fn record_menu(targets: &Targets) -> Vec<Section> {
    let Targets { records, pane, editor, .. } = targets;
    vec![
        vec![
            Action::new("add-record", RecordCommands::ADD, records),
            Action::new("duplicate", RecordCommands::DUPLICATE, records).on_bar().for_selection(),
            Action::new("delete", RecordCommands::DELETE, records).on_bar().for_selection(),
        ],
        vec![
            Action::new("open-form", RecordPane::OPEN, pane).for_selection(),
            Action::new("record-window", RecordCommands::OPEN_WINDOW, records).for_selection(),
            Action::new("record-link", RecordCommands::COPY_LINK, records).for_selection(),
            Action::new("open-value", Editor::OPEN_VALUE, editor).for_selection(),
        ],
    ]
}

fn table_menu(targets: &Targets) -> Vec<Section> {
    let Targets { shell, workspace, sidebar, fields, source, view_saver, .. } = targets;
    vec![
        vec![
            Action::new("new-table", Sidebar::NEW_TABLE, sidebar),
            Action::new("rename-table", Workspace::RENAME_TABLE, workspace),
            Action::new("delete-table", Workspace::DELETE_TABLE, workspace),
            Action::new("add-field", FieldCommands::ADD, fields),
        ],
        vec![
            Action::new("new-live-table", Shell::NEW_LIVE_TABLE, shell),
            Action::new("refresh", SourceBar::REFRESH, source).global(),
            Action::new("edit-source", SourceBar::EDIT, source),
            Action::new("remove-source", SourceBar::REMOVE, source),
        ],
        vec![
            Action::new("save-view", ViewSaver::SAVE_AS, view_saver).on_bar(),
            Action::new("page-window", Workspace::OPEN_WINDOW, workspace).on_bar(),
            Action::new("page-link", Workspace::COPY_LINK, workspace).on_bar(),
        ],
    ]
}

fn view_menu(targets: &Targets) -> Vec<Section> {
    let Targets { navigator, tabs, actions, .. } = targets;
    vec![
        LAYOUTS.map(|layout| layout_action(layout, targets)).into(),
        vec![
            Action::new("back", Navigator::BACK, navigator),
            Action::new("forward", Navigator::FORWARD, navigator),
        ],
        vec![
            Action::new("next-tab", TabStrip::NEXT, tabs).global(),
            Action::new("previous-tab", TabStrip::PREVIOUS, tabs).global(),
            Action::new("close-tab", TabStrip::CLOSE_CURRENT, tabs).global(),
        ],
        vec![Action::new("palette", Actions::PALETTE, actions).global()],
    ]
}

/// The action that switches the table's page to a layout.
fn layout_action(layout: Layout, targets: &Targets) -> Action {
    let LayoutInfo { id, label, shortcut, .. } = LayoutInfo::of(layout);
    let item = MenuItem {
        id,
        label,
        icon: Some(id),
        shortcut: Some(shortcut),
        is_enabled: targets.arrangement.is_some(),
        is_global: true,
        is_on_bar: false,
        is_for_selection: false,
    };

    let arrangement = targets.arrangement.clone();
    Action::with_item(item, move || {
        if let Some(arrangement) = &arrangement {
            arrangement.execute(Arrangement::SET_LAYOUT, layout);
        }
    })
}
