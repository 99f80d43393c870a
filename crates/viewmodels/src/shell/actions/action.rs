//! One entry in the list of what a window can do.

use kartei_mvvm::{Command, Cx, Presentation, ViewModel};

use crate::services::MenuItem;

/// A menu item, with the code that runs when it is chosen.
pub(super) struct Action {
    pub(super) item: MenuItem,
    run: Box<dyn Fn() + Send>,
}

impl Action {
    /// The action that runs `command` on `target`. It is disabled while there is no target.
    pub(super) fn new<T: ViewModel, R: Send + 'static>(
        id: &'static str,
        command: Command<T, (), R>,
        target: &Option<Cx<T>>,
    ) -> Self {
        let Presentation { label, icon, shortcut, .. } = command.presentation().unwrap_or_default();
        let item = MenuItem {
            id,
            label,
            icon,
            shortcut,
            is_enabled: target.as_ref().is_some_and(|target| target.can_execute(command)),
            is_global: false,
            is_on_bar: false,
            is_for_selection: false,
        };

        let target = target.clone();
        Self::with_item(item, move || {
            if let Some(target) = &target {
                target.execute(command, ());
            }
        })
    }

    /// Creates an action from a menu item and a callback, such as for a command with an argument.
    pub(super) fn with_item(item: MenuItem, run: impl Fn() + Send + 'static) -> Self {
        Self { item, run: Box::new(run) }
    }

    /// Makes the action's shortcut work wherever the focus is.
    pub(super) fn global(mut self) -> Self {
        self.item.is_global = true;
        self
    }

    /// Also shows the action on the command bar above a table.
    pub(super) fn on_bar(mut self) -> Self {
        self.item.is_on_bar = true;
        self
    }

    /// Also shows the action in a selection's context menu and bar.
    pub(super) fn for_selection(mut self) -> Self {
        self.item.is_for_selection = true;
        self
    }

    pub(super) fn run(&self) {
        (self.run)();
    }
}
