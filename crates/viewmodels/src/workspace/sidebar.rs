//! The list of all tables and saved views, with the commands for them.

use kartei_core::{Edit, Layout, SavedView, Table, TableId, ViewId};
use kartei_mvvm::{Cx, Link, Question, Result, Toast, ViewModel, view_model};
use serde::Serialize;
use specta::Type;

use crate::controls::NameQuestion;
use crate::routes::{AppRoute, DatabaseRoute};
use crate::window::DatabaseScope;

/// The tables of a database with their saved views, and what can be done to them.
#[derive(ViewModel)]
pub(crate) struct Sidebar {
    pub(crate) scope: DatabaseScope,
}

#[derive(Serialize, Type)]
struct TableEntry {
    id: TableId,
    name: String,
    link: Link<AppRoute>,
    views: Vec<ViewEntry>,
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
    #[computed]
    fn tables(&self) -> Vec<TableEntry> {
        let catalogue = self.scope.database.catalogue();
        let link = |table, view| {
            self.scope.window.navigator.link(self.scope.route(DatabaseRoute::to(table, view)))
        };
        let view = |saved: &SavedView| ViewEntry {
            id: saved.id,
            name: saved.name.clone(),
            layout: saved.view.layout,
            link: link(saved.table, Some(saved.id)),
        };
        let entries = catalogue.tables.iter().map(|table| TableEntry {
            id: table.id,
            name: table.name.clone(),
            link: link(table.id, None),
            live: table.source.is_some(),
            views: catalogue.views_of(table.id).map(view).collect(),
        });
        entries.collect()
    }

    #[command(can_execute = is_writable, label = "New table…", icon = "plus")]
    pub(crate) async fn new_table(cx: Cx<Self>) -> Result<()> {
        let scope = cx.read(Self::scope)?;
        let name = scope.database.catalogue().free_table_name("Table");
        let question = NameQuestion { title: "New table", accept_label: "Create", name };
        match question.ask(&cx, &scope, |all, name| all.check_table_name(name, None)).await {
            Some(name) => create_and_show_table(&scope, Edit::CreateTable { name }).await,
            None => Ok(()),
        }
    }

    #[command(can_execute = is_writable)]
    pub(crate) async fn rename_table(cx: Cx<Self>, table: TableId) -> Result<()> {
        let scope = cx.read(Self::scope)?;
        let name = scope.database.table(table)?.name.clone();
        let question = NameQuestion { title: "Rename the table", accept_label: "Rename", name };
        if let Some(name) = question
            .ask(&cx, &scope, move |all, name| all.check_table_name(name, Some(table)))
            .await
        {
            scope.write(Edit::RenameTable { table, name }).await?;
        }
        Ok(())
    }

    #[command(can_execute = is_writable)]
    async fn duplicate_table(cx: Cx<Self>, table: TableId) -> Result<()> {
        create_and_show_table(&cx.read(Self::scope)?, Edit::DuplicateTable { table }).await
    }

    #[command(can_execute = is_writable)]
    pub(crate) async fn delete_table(cx: Cx<Self>, table: TableId) -> Result<()> {
        let scope = cx.read(Self::scope)?;
        if scope.window.dialogs.confirm(&cx, deletion(&scope, &*scope.database.table(table)?)).await
        {
            scope.write(Edit::DeleteTable { table }).await?;
        }
        Ok(())
    }

    #[command(can_execute = is_writable)]
    async fn rename_view(cx: Cx<Self>, view: ViewId) -> Result<()> {
        let scope = cx.read(Self::scope)?;
        let saved = scope.database.catalogue().view(view)?.clone();
        let question = NameQuestion {
            title: "Rename the view",
            accept_label: "Rename",
            name: saved.name.clone(),
        };
        let asked = question
            .ask(&cx, &scope, move |all, name| all.check_view_name(name, saved.table, Some(view)));
        if let Some(name) = asked.await {
            let now = scope.database.catalogue().view(view)?.clone();
            scope.write(Edit::SaveView(SavedView { name, ..now })).await?;
        }
        Ok(())
    }

    /// Does not ask, since a view holds no records.
    #[command(can_execute = is_writable)]
    async fn delete_view(cx: Cx<Self>, view: ViewId) -> Result<()> {
        cx.read(|sidebar| sidebar.scope.write(Edit::DeleteView(view)))?.await?;
        Ok(())
    }

    fn is_writable(&self) -> bool {
        self.scope.is_writable()
    }

    fn scope(&self) -> DatabaseScope {
        self.scope.clone()
    }
}

/// Does an edit that makes a table, and goes there if the user has waited for it.
pub(crate) async fn create_and_show_table(scope: &DatabaseScope, edit: Edit) -> Result<()> {
    let checkpoint = scope.window.activity.checkpoint();
    let Some(table) = scope.write(edit).await?.table else { return Ok(()) };
    if checkpoint.user_has_waited() {
        scope.go(DatabaseRoute::to(table, None));
    } else {
        let name = &scope.database.table(table)?.name;
        scope.window.toasts.show(Toast::info(format!("“{name}” is ready")));
    }
    Ok(())
}

fn deletion(scope: &DatabaseScope, table: &Table) -> Question {
    let catalogue = scope.database.catalogue();
    let links = catalogue.links_to(table.id).filter(|(other, _)| other.id != table.id);
    let links = links.map(|(other, field)| {
        format!(
            "The links in “{}” of “{}” will lead nowhere, and be flagged.\n",
            field.name, other.name
        )
    });
    Question::new(format!("Delete “{}” and all its records?", table.name))
        .message(links.collect::<String>() + "You can undo this afterwards.")
        .accept("Delete")
        .destructive()
}
