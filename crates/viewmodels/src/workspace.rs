use std::collections::HashMap;
use std::sync::Arc;

use kartei_core::{Database, TableId, View};
use kartei_mvvm::{Cx, Result, ViewModel, Vm, view_model};
use serde::Serialize;
use specta::Type;
use tokio::sync::broadcast::error::RecvError;

use crate::PreferenceStore;
use crate::table::TablePage;
use crate::welcome::DatabaseLabel;

/// An open database: its tables, and the one that is shown.
#[derive(ViewModel)]
pub(crate) struct Workspace {
    #[observable]
    label: DatabaseLabel,
    #[observable]
    current: Option<Vm<TablePage>>,
    /// Pages stay for as long as the database is open, so that their writes can report failure.
    pages: HashMap<TableId, Vm<TablePage>>,
    last_views: HashMap<TableId, View>,
    database: Database,
    preferences: Arc<dyn PreferenceStore>,
}

#[derive(Serialize, Type)]
struct TableEntry {
    id: TableId,
    name: String,
    current: bool,
}

#[view_model]
impl Workspace {
    pub(crate) fn new(
        cx: &Cx<Self>,
        database: Database,
        last_views: HashMap<TableId, View>,
        table: Option<TableId>,
        preferences: Arc<dyn PreferenceStore>,
    ) -> Self {
        let mut notices = database.subscribe();
        cx.spawn(async move |cx| {
            loop {
                let changed = match notices.recv().await {
                    Ok(notice) => Some(notice.tables),
                    Err(RecvError::Lagged(_)) => None,
                    Err(RecvError::Closed) => return Ok(()),
                };
                cx.update(|workspace| workspace.tables_changed(changed.as_deref()))?;
            }
        });
        let first = table
            .and_then(|id| database.table(id).ok())
            .or_else(|| database.tables().into_iter().next());
        match first {
            Some(table) => cx.execute(Self::SHOW_TABLE, table.id),
            None => cx.execute(Self::REMEMBER, None),
        };
        Self {
            label: DatabaseLabel::new(database.path()),
            current: None,
            pages: HashMap::new(),
            last_views,
            database,
            preferences,
        }
    }

    #[computed]
    fn tables(&self) -> Vec<TableEntry> {
        let is_current =
            |id| self.current.is_some() && self.pages.get(&id) == self.current.as_ref();
        let tables = self.database.tables().into_iter();
        tables
            .map(|table| TableEntry {
                id: table.id,
                name: table.name.clone(),
                current: is_current(table.id),
            })
            .collect()
    }

    #[command]
    pub(crate) fn show_table(&mut self, cx: &Cx<Self>, id: TableId) -> Result<()> {
        let table = self.database.table(id)?;
        let page = self.pages.entry(id).or_insert_with(|| {
            let view = self.last_views.remove(&id).unwrap_or_default();
            cx.create(|cx| TablePage::new(cx, self.database.clone(), table, view))
        });
        self.current = Some(page.clone());
        self.remember(Some(id))
    }

    #[command(internal)]
    fn remember(&self, table: Option<TableId>) -> Result<()> {
        self.preferences.change(|preferences| preferences.note_open(self.database.path(), table))
    }

    pub(crate) fn database(&self) -> Database {
        self.database.clone()
    }

    pub(crate) async fn close(workspace: &Vm<Self>) -> Result<()> {
        let (database, pages) =
            workspace.read(|workspace| (workspace.database(), workspace.pages.clone()));
        for page in pages.values() {
            TablePage::finish(page).await?;
        }
        workspace.update(|workspace| (workspace.current, workspace.pages) = (None, HashMap::new()));
        drop(pages);
        Ok(database.close().await?)
    }

    /// `None` stands for any of them.
    fn tables_changed(&mut self, tables: Option<&[TableId]>) {
        for (_, page) in
            self.pages.iter().filter(|(id, _)| tables.is_none_or(|tables| tables.contains(id)))
        {
            page.execute(TablePage::REFRESH, ());
        }
    }
}
