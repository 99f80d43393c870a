//! Remembers a page's arrangement for the next start, and saves it under a name.

use std::collections::BTreeMap;

use kartei_core::{Catalogue, Edit, SavedView, TableId, View, ViewId, free_name};
use kartei_mvvm::{Cx, Result, ViewModel, Vm, view_model};

use super::model::Arrangement;
use crate::controls::NameQuestion;
use crate::routes::DatabaseRoute;
use crate::window::DatabaseScope;

/// Stores a page's arrangement in the database: in the page's saved view, if it has one, and as the
/// last-used view, which is restored at the next start.
#[derive(ViewModel)]
pub(crate) struct ViewSaver {
    arrangement: Vm<Arrangement>,
    table: TableId,
    /// `None` on the page of the table itself.
    saved_id: Option<ViewId>,
    /// The saved view as the database has it. `None` also after the view has been deleted.
    saved: Option<SavedView>,
    /// The view that was most recently stored for the next start.
    remembered: View,
    scope: DatabaseScope,
}

#[view_model]
impl ViewSaver {
    pub(crate) fn new(
        scope: DatabaseScope,
        table: TableId,
        saved_id: Option<ViewId>,
        remembered: View,
        arrangement: Vm<Arrangement>,
    ) -> Self {
        let mut view_saver = Self { arrangement, table, saved_id, saved: None, remembered, scope };
        view_saver.reload_saved_view();
        view_saver
    }

    /// The saved view's name. Null on the page of the table itself.
    #[computed]
    fn name(&self) -> Option<String> {
        self.saved.as_ref().map(|saved| saved.name.clone())
    }

    /// Whether the arrangement differs from the saved view. Column widths are ignored.
    #[computed]
    fn is_modified(&self) -> bool {
        let Some(saved) = &self.saved else { return false };
        let mut saved_view = saved.view.clone();
        saved_view.fit_to(&self.arrangement.read(Arrangement::table));
        without_widths(saved_view) != without_widths(self.shown_view())
    }

    #[command(can_execute = can_save, label = "Save the changes to this view", icon = "save")]
    async fn save(cx: Cx<Self>) -> Result<()> {
        let Some(saved) = cx.read(|view_saver| view_saver.saved.clone())? else { return Ok(()) };
        let scope = cx.read(|view_saver| view_saver.scope.clone())?;
        let view = cx.read(Self::shown_view)?;
        scope.write(Edit::SaveView(SavedView { view, ..saved })).await?;
        Ok(())
    }

    #[command(can_execute = is_modified, label = "Go back to the saved view", icon = "revert")]
    fn revert(&self) {
        let Some(saved) = &self.saved else { return };
        // A column keeps its current width if the saved view has no width for it.
        let mut widths = self.shown_view().widths;
        widths.extend(&saved.view.widths);
        let view = View { widths, ..saved.view.clone() };
        self.arrangement.update(|arrangement| arrangement.set_view(view));
    }

    #[command(can_execute = is_writable, label = "Save as a new view…", icon = "bookmark-plus")]
    pub(crate) async fn save_as(cx: Cx<Self>) -> Result<()> {
        let scope = cx.read(|view_saver| view_saver.scope.clone())?;
        let table = cx.read(|view_saver| view_saver.table)?;
        let view = cx.read(Self::shown_view)?;

        let check_name =
            move |catalogue: &Catalogue, name: &str| catalogue.check_view_name(name, table, None);
        let name = free_name("View", |name| check_name(&scope.database.catalogue(), name).is_err());
        let question = NameQuestion { title: "Save as a new view", accept_label: "Save", name };
        let Some(name) = question.ask(&cx, &scope, check_name).await else { return Ok(()) };

        let saved = SavedView::new(table, name, view);
        let route = DatabaseRoute::to(table, Some(saved.id));
        scope.write(Edit::SaveView(saved)).await?;
        scope.go(route);
        Ok(())
    }

    #[command(internal, debounce_ms = 500)]
    pub(crate) async fn remember_soon(cx: Cx<Self>) -> Result<()> {
        if let Some(saving) = cx.update(Self::remember)? {
            saving.await?;
        }
        Ok(())
    }

    /// Stores the view for the next start. The write is queued at once, even if the future is never
    /// awaited. Returns `None` if the view has not changed.
    pub(crate) fn remember(
        &mut self,
    ) -> Option<impl Future<Output = kartei_core::Result<()>> + use<>> {
        let view = self.arrangement.read(Arrangement::view_with_inapplicable_parts);
        if view == self.remembered {
            return None;
        }
        self.remembered = view.clone();
        Some(kartei_core::last_view::save(&self.scope.database, self.table, self.saved_id, view))
    }

    /// Reloads the saved view after a write that may have changed it.
    pub(crate) fn reload_saved_view(&mut self) {
        let Some(id) = self.saved_id else { return };
        self.saved = self.scope.database.catalogue().view(id).ok().cloned();
    }

    fn is_writable(&self) -> bool {
        self.scope.is_writable()
    }

    fn can_save(&self) -> bool {
        self.is_writable() && self.is_modified()
    }

    fn shown_view(&self) -> View {
        self.arrangement.read(Arrangement::view)
    }
}

fn without_widths(view: View) -> View {
    View { widths: BTreeMap::new(), ..view }
}
