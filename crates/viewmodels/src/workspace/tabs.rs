//! The tabs of the tables and views that a window has visited.

use std::sync::Arc;

use kartei_core::{Catalogue, Layout};
use kartei_mvvm::{Cx, Link, Outcome, Result, Tabs, ViewModel, view_model};
use serde::Serialize;
use specta::Type;

use crate::routes::{AppRoute, TableOrView};
use crate::window::DatabaseScope;

/// The tables and views that have been visited in a window, each with one tab.
#[derive(ViewModel)]
pub(crate) struct TabStrip {
    /// The page type is `()`, because the navigator owns the pages.
    tabs: Tabs<TableOrView, ()>,
    /// The definitions that give the tabs their names. The workspace replaces them when a write
    /// changes them.
    catalogue: Arc<Catalogue>,
    scope: DatabaseScope,
}

#[derive(Serialize, Type)]
struct TabEntry {
    name: String,
    /// The layout of a saved view. It is null for a table.
    layout: Option<Layout>,
    link: Link<AppRoute>,
}

#[view_model]
impl TabStrip {
    pub(super) fn new(scope: DatabaseScope) -> Self {
        Self { tabs: Tabs::default(), catalogue: scope.database.catalogue(), scope }
    }

    #[computed]
    fn entries(&self) -> Vec<TabEntry> {
        self.open_tabs().into_iter().map(|tab| self.entry(tab)).collect()
    }

    /// Closes a tab. The current tab closes only once its page has been left, which the user may
    /// refuse because of unsaved changes.
    #[command(can_execute = has_several)]
    async fn close(cx: Cx<Self>, index: u32) -> Result<()> {
        let index = index as usize;
        let tabs = cx.read(Self::open_tabs)?;
        let Some(&tab) = tabs.get(index) else { return Ok(()) };

        if cx.read(Self::current_index)? == Some(index) {
            let is_last = index + 1 == tabs.len();
            let neighbour = if is_last { tabs[index - 1] } else { tabs[index + 1] };
            let navigation = cx.read(|strip| strip.scope.go(neighbour.route()))?;
            if navigation.await != Outcome::Done(true) {
                return Ok(());
            }
        }
        cx.update(|strip| strip.tabs.close(&tab))?;
        Ok(())
    }

    #[command(can_execute = has_several, label = "Close the tab", icon = "x", shortcut = "Mod+W")]
    pub(crate) fn close_current(&self, cx: &Cx<Self>) {
        if let Some(index) = self.current_index() {
            cx.execute(Self::CLOSE, index as u32);
        }
    }

    #[command(can_execute = has_several, label = "Next tab", shortcut = "Mod+PageDown")]
    pub(crate) fn next(&self) {
        self.go_to_neighbour(1);
    }

    #[command(can_execute = has_several, label = "Previous tab", shortcut = "Mod+PageUp")]
    pub(crate) fn previous(&self) {
        self.go_to_neighbour(-1);
    }

    /// Makes a tab the current one, and opens it first if needed.
    pub(super) fn visit(&mut self, tab: TableOrView) {
        // A new table can be visited before the notice of its creation is received.
        self.catalogue = self.scope.database.catalogue();
        self.tabs.open(tab, || ());
    }

    /// Reloads the tabs' names, and closes the tabs of deleted tables and views.
    pub(super) fn reload_catalogue(&mut self) {
        self.catalogue = self.scope.database.catalogue();
        for tab in self.open_tabs() {
            if tab.route().check(&self.scope.database).is_err() {
                self.tabs.close(&tab);
            }
        }
    }

    fn entry(&self, tab: TableOrView) -> TabEntry {
        let link = self.scope.navigation_link(tab.route());
        if let Some(view) = tab.view
            && let Ok(saved) = self.catalogue.view(view)
        {
            return TabEntry { name: saved.name.clone(), layout: Some(saved.view.layout), link };
        }

        let name = match self.catalogue.table(tab.table) {
            Ok(table) => table.name.clone(),
            // The table has been deleted, and its tab is about to close.
            Err(_) => String::new(),
        };
        TabEntry { name, layout: None, link }
    }

    /// Goes to the tab that is `offset` places from the current tab. It wraps around at both ends.
    fn go_to_neighbour(&self, offset: isize) {
        let tabs = self.open_tabs();
        let current = self.current_index().unwrap_or(0) as isize;
        let index = (current + offset).rem_euclid(tabs.len() as isize);
        self.scope.go(tabs[index as usize].route());
    }

    fn open_tabs(&self) -> Vec<TableOrView> {
        self.tabs.iter().map(|(tab, _page)| *tab).collect()
    }

    fn current_index(&self) -> Option<usize> {
        let (current, _page) = self.tabs.active()?;
        self.tabs.iter().position(|(tab, _page)| tab == current)
    }

    fn has_several(&self) -> bool {
        self.tabs.iter().count() > 1
    }
}
