//! Reads a record's backlinks and history, and decides when to read them again.

use kartei_core::{Catalogue, ChangeSummary, RowId, TableId};
use kartei_mvvm::{Cx, Result, ViewModel, Vm, view_model};

use super::backlinks::Backlinks;
use super::history::{HistoryEntry, read_history};
use crate::window::{DataChanged, DatabaseScope};

/// A record's backlinks and history.
#[derive(ViewModel)]
pub(crate) struct Related {
    /// One list for each link field that targets the record's table.
    #[observable]
    backlinks: Vec<Vm<Backlinks>>,
    #[observable(two_way, changed = shows_history_changed)]
    shows_history: bool,
    /// The writes to the record, with the latest first. They are read only while they are shown.
    #[observable]
    history: Vec<HistoryEntry>,
    table: TableId,
    row: RowId,
    scope: DatabaseScope,
}

#[view_model]
impl Related {
    pub(super) fn new(cx: &Cx<Self>, scope: DatabaseScope, table: TableId, row: RowId) -> Self {
        cx.execute(Self::LOAD_BACKLINKS, ());
        Self { backlinks: Vec::new(), shows_history: false, history: Vec::new(), table, row, scope }
    }

    #[command(internal, latest)]
    async fn load_backlinks(cx: Cx<Self>) -> Result<()> {
        let scope = cx.read(|related| related.scope.clone())?;
        let table = cx.read(|related| related.table)?;
        let row = cx.read(|related| related.row)?;
        let reading = scope.database.read(move |reader| {
            if reader.catalogue().table(table).is_err() {
                // The table has been deleted, so its page is about to be left.
                return Ok(Vec::new());
            }
            kartei_core::query::dependents(reader, table, &[row])
        });

        let mut lists = Vec::new();
        for dependents in reading.await? {
            let list = Backlinks::new(scope.clone(), dependents)?;
            lists.push(cx.create(|_| list));
        }
        cx.update(|related| related.backlinks = lists)?;
        Ok(())
    }

    #[command(internal, latest)]
    async fn load_history(cx: Cx<Self>) -> Result<()> {
        let database = cx.read(|related| related.scope.database.clone())?;
        let table = cx.read(|related| related.table)?;
        let row = cx.read(|related| related.row)?;
        let reading = database.read(move |reader| match reader.catalogue().table(table) {
            Ok(table) => read_history(reader, table, row),
            // The table has been deleted, so its page is about to be left.
            Err(_) => Ok(Vec::new()),
        });

        let history = reading.await?;
        cx.update(|related| related.history = history)?;
        Ok(())
    }

    /// Reads again whatever a write may have changed.
    pub(super) fn data_changed(related: &Vm<Self>, message: &DataChanged) {
        if related.read(|related| related.are_backlinks_stale(message)) {
            related.execute(Self::LOAD_BACKLINKS, ());
        }
        if related.read(|related| related.is_history_stale(message)) {
            related.execute(Self::LOAD_HISTORY, ());
        }
    }

    fn are_backlinks_stale(&self, message: &DataChanged) -> bool {
        match &message.changes {
            Some(changes) => {
                affects_backlinks(changes, &self.scope.database.catalogue(), self.table)
            }
            None => true,
        }
    }

    fn is_history_stale(&self, message: &DataChanged) -> bool {
        self.shows_history && message.affects_table(&self.scope.database.catalogue(), self.table)
    }

    fn shows_history_changed(&mut self, _old: &bool, _new: &bool, cx: &Cx<Self>) {
        if self.shows_history {
            cx.execute(Self::LOAD_HISTORY, ());
        } else {
            cx.cancel(Self::LOAD_HISTORY);
            self.history.clear();
        }
    }
}

/// Whether `changes` may affect which records link to `table`, or how those records are shown.
fn affects_backlinks(changes: &ChangeSummary, catalogue: &Catalogue, table: TableId) -> bool {
    // A link field that has just been removed is not in the catalogue, so the loop would miss it.
    if changes.affects_catalogue() {
        return true;
    }
    for (linking_table, _link_field) in catalogue.links_to(table) {
        if changes.affects_table(linking_table) {
            return true;
        }
    }
    false
}
