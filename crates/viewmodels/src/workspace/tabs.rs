//! The tabs of the tables and views that a window has visited.

use kartei_core::{Layout, TableId, ViewId};
use kartei_mvvm::{Cx, Link, Outcome, Result, Tabs, ViewModel, view_model};
use serde::Serialize;
use specta::Type;

use crate::routes::{AppRoute, DatabaseRoute};
use crate::window::DatabaseScope;

type Target = (TableId, Option<ViewId>);

/// The tables and views that have been visited in a window, each once. The navigator has their pages.
#[derive(ViewModel)]
pub(crate) struct TabStrip {
    tabs: Tabs<Target, ()>,
    scope: DatabaseScope,
}

#[derive(Serialize, Type)]
struct TabEntry {
    name: String,
    /// That of a saved view.
    layout: Option<Layout>,
    link: Link<AppRoute>,
}

#[view_model]
impl TabStrip {
    pub(crate) fn new(scope: DatabaseScope) -> Self {
        Self { tabs: Tabs::default(), scope }
    }

    #[computed]
    fn entries(&self) -> Vec<TabEntry> {
        let catalogue = self.scope.database.catalogue();
        let entries = self.targets().into_iter().map(|(table, view)| {
            let saved = view.and_then(|view| catalogue.view(view).ok());
            let name = saved
                .map(|saved| &saved.name)
                .or(catalogue.table(table).ok().map(|table| &table.name));
            let link =
                self.scope.window.navigator.link(self.scope.route(DatabaseRoute::to(table, view)));
            TabEntry {
                name: name.cloned().unwrap_or_default(),
                layout: saved.map(|saved| saved.view.layout),
                link,
            }
        });
        entries.collect()
    }

    /// The current one goes only once its page has been left, which may ask about changes.
    #[command(can_execute = has_several)]
    async fn close(cx: Cx<Self>, index: u32) -> Result<()> {
        let (targets, current, scope) =
            cx.read(|own| (own.targets(), own.current(), own.scope.clone()))?;
        let Some(&target) = targets.get(index as usize) else { return Ok(()) };
        if current == Some(index) {
            let (table, view) =
                *targets.get(index as usize + 1).unwrap_or_else(|| &targets[index as usize - 1]);
            if scope.go(DatabaseRoute::to(table, view)).await != Outcome::Done(true) {
                return Ok(());
            }
        }
        Ok(cx.update(|own| _ = own.tabs.close(&target))?)
    }

    #[command(can_execute = has_several, label = "Close the tab", icon = "x", shortcut = "Mod+W")]
    pub(crate) fn close_current(&self, cx: &Cx<Self>) {
        self.current().into_iter().for_each(|index| drop(cx.execute(Self::CLOSE, index)));
    }

    #[command(can_execute = has_several, label = "Next tab", shortcut = "Mod+PageDown")]
    pub(crate) fn next(&self) {
        self.step(1);
    }

    #[command(can_execute = has_several, label = "Previous tab", shortcut = "Mod+PageUp")]
    pub(crate) fn previous(&self) {
        self.step(self.targets().len() - 1);
    }

    pub(crate) fn visit(&mut self, target: Target) {
        self.tabs.open(target, || ());
    }

    /// Drops the tabs of tables and views that have been deleted.
    pub(crate) fn prune(&mut self) {
        let is_gone = |&(table, view): &Target| {
            DatabaseRoute::to(table, view).check(&self.scope.database).is_err()
        };
        let gone: Vec<_> = self.targets().into_iter().filter(is_gone).collect();
        gone.iter().for_each(|target| _ = self.tabs.close(target));
    }

    fn step(&self, by: usize) {
        let targets = self.targets();
        let (table, view) = targets[(self.current().unwrap_or(0) as usize + by) % targets.len()];
        self.scope.go(DatabaseRoute::to(table, view));
    }

    fn targets(&self) -> Vec<Target> {
        self.tabs.iter().map(|(target, ())| *target).collect()
    }

    fn current(&self) -> Option<u32> {
        let (active, ()) = self.tabs.active()?;
        self.tabs.iter().position(|(target, ())| target == active).map(|index| index as u32)
    }

    fn has_several(&self) -> bool {
        self.targets().len() > 1
    }
}
