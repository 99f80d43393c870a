//! The one list of what a window can do. The menu bar, the command bar, the menus and bar of a
//! selection, and the palette are all drawn from it. Labels, icons and shortcuts are the commands' own.

use kartei_core::Layout;
use kartei_mvvm::{
    Command, Cx, Dialogs, Navigator, Presentation, Result, ViewModel, Vm, view_model,
};

use super::model::Shell;
use super::palette::{Choice, Palette};
use super::text_box::TextBox;
use super::updates::Updates;
use crate::arrangement::{Arrangement, ViewKeeper};
use crate::field::FieldCommands;
use crate::grid::{Editor, Grid, RangeCommands};
use crate::live::SourceBar;
use crate::record::{RecordCommands, RecordPane};
use crate::services::{Menu, MenuItem};
use crate::sync::SyncStatus;
use crate::table::{LAYOUTS, LayoutInfo, TablePage};
use crate::window::{AnyDialog, WindowScope};
use crate::workspace::{Sidebar, TabStrip, Workspace};

#[derive(ViewModel)]
pub(crate) struct Actions {
    #[observable]
    pub(super) text_box: Vm<TextBox>,
    pub(super) shell: Cx<Shell>,
    pub(super) window: WindowScope,
}

struct Action {
    item: MenuItem,
    run: Box<dyn Fn() + Send>,
}

#[view_model]
impl Actions {
    /// The sections of all menus, one after another.
    #[computed]
    fn sections(&self) -> Vec<Vec<MenuItem>> {
        let sections = self.all().into_iter().flat_map(|menu| menu.1);
        sections.map(|section| section.into_iter().map(|action| action.item).collect()).collect()
    }

    /// Does nothing while a dialog is open, which the menu bar stays in reach of.
    #[command(parallel)]
    pub(super) async fn run(cx: Cx<Self>, id: String) -> Result<()> {
        let actions = cx.read(Self::all)?.into_iter().flat_map(|menu| menu.1).flatten();
        actions
            .filter(|action| action.item.id == id && action.item.is_enabled)
            .for_each(|action| (action.run)());
        Ok(())
    }

    /// In the menu bar, Undo and the clipboard's commands are a text box's own while it has the focus.
    #[command(internal, parallel)]
    pub(super) async fn run_from_menu(cx: Cx<Self>, id: String) -> Result<()> {
        let text_box = cx.read(|own| own.text_box.clone())?;
        match text_box.read(|text_box| text_box.takes(&id)) {
            Some(command) => drop(text_box.execute(TextBox::ASK, command)),
            None => drop(cx.execute(Self::RUN, id)),
        }
        Ok(())
    }

    #[command(label = "Find a command or table…", icon = "command", shortcut = "Mod+K")]
    async fn palette(cx: Cx<Self>) -> Result<()> {
        let (window, items, workspace) = cx.read(|own| {
            (own.window.clone(), own.sections().concat(), own.shell.read(Shell::workspace))
        })?;
        let scope = workspace?.map(|workspace| workspace.read(Workspace::scope));
        match window
            .dialogs
            .show(&cx, AnyDialog::new, |_, closer| Palette::new(items, scope, closer))
            .await
        {
            Some(Choice::Action(id)) => drop(cx.execute(Self::RUN, id.to_owned())),
            Some(Choice::Page(route)) => drop(window.navigator.go(route)),
            Some(Choice::Template(template)) => {
                cx.read(|own| drop(own.shell.execute(Shell::USE_TEMPLATE, template)))?
            }
            None => {}
        }
        Ok(())
    }

    pub(super) fn menus(&self) -> Vec<Menu> {
        let item = |Action { item, .. }| MenuItem {
            is_enabled: item.is_enabled
                || self.text_box.read(|text_box| text_box.takes(item.id)).is_some(),
            ..item
        };
        let items = |section: Vec<Action>| section.into_iter().map(item).collect();
        self.all()
            .into_iter()
            .map(|(title, sections)| Menu {
                title,
                sections: sections.into_iter().map(items).collect(),
            })
            .collect()
    }

    fn all(&self) -> Vec<(&'static str, Vec<Vec<Action>>)> {
        let is_free = !self.window.dialogs.read(Dialogs::has_any);
        let shell = Some(self.shell.clone()).filter(|_| is_free);
        let part = |shell: &Shell| {
            (shell.actions.cx(), shell.updates.cx(), shell.workspace(), shell.table_page())
        };
        let parts = shell.as_ref().and_then(|shell| shell.read(part).ok());
        let (own, updates) = parts.as_ref().map(|parts| (parts.0.clone(), parts.1.clone())).unzip();
        let (workspace, page) = parts.map_or((None, None), |parts| (parts.2, parts.3));
        let navigator = Some(self.window.navigator.clone()).filter(|_| is_free);
        let (sidebar, tabs) = (of(&workspace, |w| w.sidebar.cx()), of(&workspace, |w| w.tabs.cx()));
        let (records, range) =
            (of(&page, |p: &TablePage| p.records.cx()), of(&page, |p| p.range.cx()));
        let (arrangement, editor) =
            (of(&page, |p| p.arrangement.cx()), of(&page, |p| p.grid.read(Grid::editor).cx()));
        let (sync, source) = (of(&workspace, |w| w.sync.cx()), of(&page, |p| p.source.cx()));
        let workspace = workspace.map(|workspace| workspace.cx());
        vec![
            (
                "File",
                vec![
                    vec![
                        action("new-database", Shell::NEW_DATABASE, &shell).global(),
                        action("open-database", Shell::OPEN_DATABASE, &shell).global(),
                        action("backups", Shell::SHOW_BACKUPS, &shell),
                        action("close-database", Shell::CLOSE_DATABASE, &shell),
                    ],
                    vec![
                        action("import", Shell::IMPORT_FILE, &shell).global(),
                        action("export", RecordCommands::EXPORT, &records).global().on_bar(),
                    ],
                    vec![
                        action("share", SyncStatus::SHARE, &sync),
                        action("join", Shell::JOIN, &shell),
                        action("sync", SyncStatus::SYNC_NOW, &sync),
                        action("conflicts", SyncStatus::SHOW_CONFLICTS, &sync),
                        action("stop-sync", SyncStatus::STOP, &sync),
                    ],
                    vec![
                        action("settings", Shell::SHOW_SETTINGS, &shell).global(),
                        action("updates", Updates::CHECK, &updates),
                    ],
                    vec![action("quit", Shell::QUIT, &shell).global()],
                ],
            ),
            (
                "Edit",
                vec![
                    vec![
                        action("undo", Workspace::UNDO, &workspace),
                        action("redo", Workspace::REDO, &workspace),
                    ],
                    vec![
                        action("cut", RangeCommands::CUT, &range).for_selection(),
                        action("copy", RangeCommands::COPY, &range).for_selection(),
                        action("paste", RangeCommands::PASTE_CLIPBOARD, &range).for_selection(),
                        action("clear", RangeCommands::CLEAR, &range).for_selection(),
                    ],
                ],
            ),
            (
                "Record",
                vec![
                    vec![
                        action("add-record", RecordCommands::ADD, &records),
                        action("duplicate", RecordCommands::DUPLICATE, &records)
                            .on_bar()
                            .for_selection(),
                        action("delete", RecordCommands::DELETE, &records).on_bar().for_selection(),
                    ],
                    vec![
                        action("open-form", RecordPane::OPEN, &of(&page, |p| p.pane.cx()))
                            .for_selection(),
                        action("record-window", RecordCommands::OPEN_WINDOW, &records)
                            .for_selection(),
                        action("record-link", RecordCommands::COPY_LINK, &records).for_selection(),
                        action("open-value", Editor::OPEN_VALUE, &editor).for_selection(),
                    ],
                ],
            ),
            (
                "Table",
                vec![
                    vec![
                        action("new-table", Sidebar::NEW_TABLE, &sidebar),
                        action("rename-table", Workspace::RENAME_TABLE, &workspace),
                        action("delete-table", Workspace::DELETE_TABLE, &workspace),
                        action("add-field", FieldCommands::ADD, &of(&page, |p| p.fields.cx())),
                    ],
                    vec![
                        action("new-live-table", Shell::NEW_LIVE_TABLE, &shell),
                        action("refresh", SourceBar::REFRESH, &source).global(),
                        action("edit-source", SourceBar::EDIT, &source),
                        action("remove-source", SourceBar::REMOVE, &source),
                    ],
                    vec![
                        action("save-view", ViewKeeper::SAVE_AS, &of(&page, |p| p.keeper.cx()))
                            .on_bar(),
                        action("page-window", Workspace::OPEN_WINDOW, &workspace).on_bar(),
                        action("page-link", Workspace::COPY_LINK, &workspace).on_bar(),
                    ],
                ],
            ),
            (
                "View",
                vec![
                    LAYOUTS.map(|layout| layout_action(layout, &arrangement)).into(),
                    vec![
                        action("back", Navigator::BACK, &navigator),
                        action("forward", Navigator::FORWARD, &navigator),
                    ],
                    vec![
                        action("next-tab", TabStrip::NEXT, &tabs).global(),
                        action("previous-tab", TabStrip::PREVIOUS, &tabs).global(),
                        action("close-tab", TabStrip::CLOSE_CURRENT, &tabs).global(),
                    ],
                    vec![action("palette", Self::PALETTE, &own).global()],
                ],
            ),
        ]
    }
}

fn of<T: ViewModel, U>(parent: &Option<Vm<T>>, part: impl FnOnce(&T) -> Cx<U>) -> Option<Cx<U>> {
    parent.as_ref().map(|parent| parent.read(part))
}

/// It is disabled while there is no `target`.
fn action<T: ViewModel, R: Send + 'static>(
    id: &'static str,
    command: Command<T, (), R>,
    target: &Option<Cx<T>>,
) -> Action {
    let Presentation { label, icon, shortcut, .. } = command.presentation().unwrap_or_default();
    let (is_enabled, target) =
        (target.as_ref().is_some_and(|target| target.can_execute(command)), target.clone());
    let item = MenuItem {
        id,
        label,
        icon,
        shortcut,
        is_enabled,
        is_global: false,
        is_on_bar: false,
        is_for_selection: false,
    };
    Action {
        item,
        run: Box::new(move || target.iter().for_each(|target| drop(target.execute(command, ())))),
    }
}

/// The action that switches the table's page to a layout.
fn layout_action(layout: Layout, arrangement: &Option<Cx<Arrangement>>) -> Action {
    let LayoutInfo { id, label, shortcut, .. } = LayoutInfo::of(layout);
    let item = MenuItem {
        id,
        label,
        icon: Some(id),
        shortcut: Some(shortcut),
        is_enabled: arrangement.is_some(),
        is_global: true,
        is_on_bar: false,
        is_for_selection: false,
    };
    let arrangement = arrangement.clone();
    let run = move || {
        if let Some(arrangement) = &arrangement {
            arrangement.execute(Arrangement::SET_LAYOUT, layout);
        }
    };
    Action { item, run: Box::new(run) }
}

impl Action {
    fn global(self) -> Self {
        Self { item: MenuItem { is_global: true, ..self.item }, ..self }
    }

    fn on_bar(self) -> Self {
        Self { item: MenuItem { is_on_bar: true, ..self.item }, ..self }
    }

    fn for_selection(self) -> Self {
        Self { item: MenuItem { is_for_selection: true, ..self.item }, ..self }
    }
}
