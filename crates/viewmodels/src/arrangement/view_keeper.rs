use std::collections::BTreeMap;

use kartei_core::{Edit, SavedView, TableId, View, ViewId, free_name};
use kartei_mvvm::{Cx, Result, ViewModel, Vm, view_model};

use super::model::Arrangement;
use crate::controls::NameQuestion;
use crate::routes::DatabaseRoute;
use crate::window::DatabaseScope;

/// Remembers a page's arrangement for the next start, and saves it under a name when asked.
#[derive(ViewModel)]
pub(crate) struct ViewKeeper {
    arrangement: Vm<Arrangement>,
    table: TableId,
    saved: Option<ViewId>,
    remembered: View,
    scope: DatabaseScope,
}

#[view_model]
impl ViewKeeper {
    pub(crate) fn new(
        scope: DatabaseScope,
        table: TableId,
        saved: Option<ViewId>,
        remembered: View,
        arrangement: Vm<Arrangement>,
    ) -> Self {
        Self { arrangement, table, saved, remembered, scope }
    }

    /// Null on the page of the table itself.
    #[computed]
    fn name(&self) -> Option<String> {
        self.saved_view().map(|saved| saved.name)
    }

    /// Whether the arrangement differs from the saved view, in more than column widths.
    #[computed]
    fn is_modified(&self) -> bool {
        let (table, present) =
            self.arrangement.read(|arrangement| (arrangement.table(), arrangement.view()));
        self.saved_view().is_some_and(|SavedView { mut view, .. }| {
            view.fit_to(&table);
            View { widths: BTreeMap::new(), ..view } != View { widths: BTreeMap::new(), ..present }
        })
    }

    #[command(can_execute = can_save, label = "Save the changes to this view", icon = "save")]
    async fn save(cx: Cx<Self>) -> Result<()> {
        let (scope, saved, view) =
            cx.read(|keeper| (keeper.scope.clone(), keeper.saved_view(), keeper.view()))?;
        if let Some(saved) = saved {
            scope.write(Edit::SaveView(SavedView { view, ..saved })).await?;
        }
        Ok(())
    }

    #[command(can_execute = is_modified, label = "Go back to the saved view", icon = "revert")]
    fn revert(&self) {
        if let Some(SavedView { mut view, .. }) = self.saved_view() {
            view.widths = self.view().widths.into_iter().chain(view.widths).collect();
            self.arrangement.update(|arrangement| arrangement.set_view(view));
        }
    }

    #[command(can_execute = is_writable, label = "Save as a new view…", icon = "bookmark-plus")]
    pub(crate) async fn save_as(cx: Cx<Self>) -> Result<()> {
        let (scope, table, view) =
            cx.read(|keeper| (keeper.scope.clone(), keeper.table, keeper.view()))?;
        let name = free_name("View", |name| {
            scope.database.catalogue().check_view_name(name, table, None).is_err()
        });
        let question = NameQuestion { title: "Save as a new view", accept_label: "Save", name };
        if let Some(name) =
            question.ask(&cx, &scope, move |all, name| all.check_view_name(name, table, None)).await
        {
            let saved = SavedView::new(table, name, view);
            let route = DatabaseRoute::to(table, Some(saved.id));
            scope.write(Edit::SaveView(saved)).await?;
            scope.go(route);
        }
        Ok(())
    }

    #[command(internal, debounce_ms = 500)]
    pub(crate) async fn remember_soon(cx: Cx<Self>) -> Result<()> {
        if let Some(saving) = cx.update(Self::remember)? {
            saving.await?;
        }
        Ok(())
    }

    /// Queues the write, if there is anything new. It is done even if nobody awaits it.
    pub(crate) fn remember(
        &mut self,
    ) -> Option<impl Future<Output = kartei_core::Result<()>> + use<>> {
        let view = self.arrangement.read(Arrangement::whole_view);
        let has_changed = std::mem::replace(&mut self.remembered, view.clone()) != view;
        has_changed.then(|| {
            kartei_core::last_view::save(&self.scope.database, self.table, self.saved, view)
        })
    }

    fn is_writable(&self) -> bool {
        self.scope.is_writable()
    }

    fn can_save(&self) -> bool {
        self.is_writable() && self.is_modified()
    }

    fn view(&self) -> View {
        self.arrangement.read(Arrangement::view)
    }

    fn saved_view(&self) -> Option<SavedView> {
        self.scope.database.catalogue().view(self.saved?).ok().cloned()
    }
}
