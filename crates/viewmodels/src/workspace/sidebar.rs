//! The list of all tables and saved views, with the commands for them.

use std::sync::Arc;

use kartei_core::{Catalogue, Edit, Layout, SavedView, Table, TableId, ViewId};
use kartei_mvvm::{Cx, Link, Question, Result, Toast, ViewModel, view_model};
use serde::Serialize;
use specta::Type;

use crate::controls::NameQuestion;
use crate::routes::{AppRoute, DatabaseRoute};
use crate::window::DatabaseScope;

/// The tables of a database with their saved views, and what can be done to them.
#[derive(ViewModel)]
pub(crate) struct Sidebar {
    /// The definitions that the list shows. The workspace replaces them when a write changes them.
    catalogue: Arc<Catalogue>,
    scope: DatabaseScope,
}

#[derive(Serialize, Type)]
struct TableEntry {
    id: TableId,
    name: String,
    link: Link<AppRoute>,
    views: Vec<ViewEntry>,
    /// Whether this is a live table.
    live: bool,
}

#[derive(Serialize, Type)]
struct ViewEntry {
    id: ViewId,
    name: String,
    layout: Layout,
    link: Link<AppRoute>,
}

#[view_model]
impl Sidebar {
    pub(super) fn new(scope: DatabaseScope) -> Self {
        Self { catalogue: scope.database.catalogue(), scope }
    }

    #[computed]
    fn tables(&self) -> Vec<TableEntry> {
        self.catalogue.tables.iter().map(|table| self.table_entry(table)).collect()
    }

    #[command(can_execute = is_writable, label = "New table…", icon = "plus")]
    pub(crate) async fn new_table(cx: Cx<Self>) -> Result<()> {
        let scope = cx.read(Self::scope)?;
        let name = scope.database.catalogue().free_table_name("Table");

        let question = NameQuestion { title: "New table", accept_label: "Create", name };
        let asking =
            question.ask(&cx, &scope, |catalogue, name| catalogue.check_table_name(name, None));
        let Some(name) = asking.await else { return Ok(()) };

        create_and_show_table(&scope, Edit::CreateTable { name }).await
    }

    #[command(can_execute = is_writable)]
    pub(crate) async fn rename_table(cx: Cx<Self>, table: TableId) -> Result<()> {
        let scope = cx.read(Self::scope)?;
        let name = scope.database.table(table)?.name.clone();

        let question = NameQuestion { title: "Rename the table", accept_label: "Rename", name };
        let asking = question
            .ask(&cx, &scope, move |catalogue, name| catalogue.check_table_name(name, Some(table)));
        let Some(name) = asking.await else { return Ok(()) };

        scope.write(Edit::RenameTable { table, name }).await?;
        Ok(())
    }

    #[command(can_execute = is_writable)]
    async fn duplicate_table(cx: Cx<Self>, table: TableId) -> Result<()> {
        let scope = cx.read(Self::scope)?;
        create_and_show_table(&scope, Edit::DuplicateTable { table }).await
    }

    #[command(can_execute = is_writable)]
    pub(crate) async fn delete_table(cx: Cx<Self>, table: TableId) -> Result<()> {
        let scope = cx.read(Self::scope)?;
        let question = deletion_question(&scope.database.catalogue(), table)?;
        if scope.window.dialogs.confirm(&cx, question).await {
            scope.write(Edit::DeleteTable { table }).await?;
        }
        Ok(())
    }

    #[command(can_execute = is_writable)]
    async fn rename_view(cx: Cx<Self>, view: ViewId) -> Result<()> {
        let scope = cx.read(Self::scope)?;
        let SavedView { name, table, .. } = scope.database.catalogue().view(view)?.clone();

        let question = NameQuestion { title: "Rename the view", accept_label: "Rename", name };
        let asking = question.ask(&cx, &scope, move |catalogue, name| {
            catalogue.check_view_name(name, table, Some(view))
        });
        let Some(name) = asking.await else { return Ok(()) };

        // The view is read again, because it may have been changed while the dialog was open.
        let latest = scope.database.catalogue().view(view)?.clone();
        scope.write(Edit::SaveView(SavedView { name, ..latest })).await?;
        Ok(())
    }

    /// Deletes a saved view without asking, since a view holds no records.
    #[command(can_execute = is_writable)]
    async fn delete_view(cx: Cx<Self>, view: ViewId) -> Result<()> {
        let scope = cx.read(Self::scope)?;
        scope.write(Edit::DeleteView(view)).await?;
        Ok(())
    }

    pub(super) fn reload_catalogue(&mut self) {
        self.catalogue = self.scope.database.catalogue();
    }

    fn table_entry(&self, table: &Table) -> TableEntry {
        TableEntry {
            id: table.id,
            name: table.name.clone(),
            link: self.scope.navigation_link(DatabaseRoute::to(table.id, None)),
            views: self.catalogue.views_of(table.id).map(|view| self.view_entry(view)).collect(),
            live: table.source.is_some(),
        }
    }

    fn view_entry(&self, saved: &SavedView) -> ViewEntry {
        let page = DatabaseRoute::View { table: saved.table, view: saved.id };
        ViewEntry {
            id: saved.id,
            name: saved.name.clone(),
            layout: saved.view.layout,
            link: self.scope.navigation_link(page),
        }
    }

    fn is_writable(&self) -> bool {
        self.scope.is_writable()
    }

    fn scope(&self) -> DatabaseScope {
        self.scope.clone()
    }
}

/// Writes an edit that creates a table, and goes to that table. If the user has done anything else
/// in the meantime, shows a toast instead.
pub(crate) async fn create_and_show_table(scope: &DatabaseScope, edit: Edit) -> Result<()> {
    let checkpoint = scope.window.activity.checkpoint();
    let written = scope.write(edit).await?;
    let Some(table) = written.table else { return Ok(()) };

    if checkpoint.user_has_been_idle() {
        scope.go(DatabaseRoute::to(table, None));
    } else {
        let name = &scope.database.table(table)?.name;
        scope.window.toasts.show(Toast::info(format!("“{name}” is ready")));
    }
    Ok(())
}

/// Builds the confirmation for deleting a table. It names the link fields in other tables that
/// target this table.
fn deletion_question(catalogue: &Catalogue, table: TableId) -> Result<Question> {
    let mut message = String::new();
    for (linking_table, field) in catalogue.links_to(table) {
        if linking_table.id != table {
            message += &format!(
                "The links in “{}” of “{}” will lead nowhere, and be flagged.\n",
                field.name, linking_table.name
            );
        }
    }
    message += "You can undo this afterwards.";

    let title = format!("Delete “{}” and all its records?", catalogue.table(table)?.name);
    Ok(Question::new(title).message(message).accept("Delete").destructive())
}
