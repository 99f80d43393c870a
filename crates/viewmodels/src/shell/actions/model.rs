//! The view-model that shows a window's actions, and runs them by their ids.

use kartei_mvvm::{Cx, Dialogs, Result, ViewModel, Vm, view_model};

use super::action::Action;
use super::menus::{ActionMenu, all_menus};
use super::targets::Targets;
use crate::services::{Menu, MenuItem};
use crate::shell::model::Shell;
use crate::shell::palette::{Choice, Palette};
use crate::shell::text_box::TextBox;
use crate::window::{AnyDialog, WindowScope};

/// The list of a window's actions.
#[derive(ViewModel)]
pub(crate) struct Actions {
    #[observable]
    text_box: Vm<TextBox>,
    shell: Cx<Shell>,
    window: WindowScope,
}

#[view_model]
impl Actions {
    pub(crate) fn new(shell: Cx<Shell>, window: WindowScope, text_box: Vm<TextBox>) -> Self {
        Self { text_box, shell, window }
    }

    /// The sections of all menus, one after another.
    #[computed]
    fn sections(&self) -> Vec<Vec<MenuItem>> {
        let sections = self.action_menus().into_iter().flat_map(|menu| menu.sections);
        sections.map(menu_items).collect()
    }

    /// Runs the action with this id, if it is enabled.
    #[command(parallel)]
    async fn run(cx: Cx<Self>, id: String) -> Result<()> {
        let menus = cx.read(Self::action_menus)?;
        let mut actions = menus.iter().flat_map(|menu| &menu.sections).flatten();
        if let Some(action) = actions.find(|action| action.item.id == id)
            && action.item.is_enabled
        {
            action.run();
        }
        Ok(())
    }

    /// Runs an action that was chosen in the menu bar. While a text box has the focus, Undo and the
    /// clipboard's actions go to that text box instead.
    #[command(internal, parallel)]
    pub(crate) async fn run_from_menu(cx: Cx<Self>, id: String) -> Result<()> {
        let text_box = cx.read(|actions| actions.text_box.clone())?;
        if let Some(command) = text_box.read(|text_box| text_box.command_for(&id)) {
            text_box.execute(TextBox::APPLY, command);
        } else {
            cx.execute(Self::RUN, id);
        }
        Ok(())
    }

    #[command(label = "Find a command or table…", icon = "command", shortcut = "Mod+K")]
    pub(super) async fn palette(cx: Cx<Self>) -> Result<()> {
        let window = cx.read(|actions| actions.window.clone())?;
        let shell = cx.read(|actions| actions.shell.clone())?;
        let items = cx.read(Self::sections)?.concat();
        let scope = shell.read(Shell::current_database_scope)?;

        let build = |_: &_, closer| Palette::new(items, scope, closer);
        let Some(choice) = window.dialogs.show(&cx, AnyDialog::new, build).await else {
            return Ok(());
        };
        match choice {
            Choice::Action(id) => {
                cx.execute(Self::RUN, id.to_owned());
            }
            Choice::Page(route) => {
                window.navigator.go(route);
            }
            Choice::Template(template) => {
                shell.execute(Shell::USE_TEMPLATE, template);
            }
        }
        Ok(())
    }

    /// The menus for the native menu bar. An action that the focused text box handles is enabled
    /// even if its own command is not.
    pub(crate) fn menus(&self) -> Vec<Menu> {
        let mut menus = Vec::new();
        for menu in self.action_menus() {
            let mut sections: Vec<_> = menu.sections.into_iter().map(menu_items).collect();
            for item in sections.iter_mut().flatten() {
                if !item.is_enabled {
                    item.is_enabled = self.is_handled_by_text_box(item.id);
                }
            }
            menus.push(Menu { title: menu.title, sections });
        }
        menus
    }

    fn is_handled_by_text_box(&self, action_id: &str) -> bool {
        self.text_box.read(|text_box| text_box.command_for(action_id)).is_some()
    }

    fn action_menus(&self) -> Vec<ActionMenu> {
        // A dialog does not block the native menu bar, so all actions are disabled while one is
        // open.
        let has_dialog = self.window.dialogs.read(Dialogs::has_any);
        let targets = if has_dialog { Targets::default() } else { Targets::find(&self.shell) };
        all_menus(&targets)
    }
}

fn menu_items(section: Vec<Action>) -> Vec<MenuItem> {
    section.into_iter().map(|action| action.item).collect()
}
