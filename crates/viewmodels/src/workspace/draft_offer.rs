//! Offers the drafts that an earlier run of the app has left behind.

use kartei_core::{Draft, Reader, Table};
use kartei_mvvm::{Cx, Outcome, Result, ViewModel, view_model};

use super::model::Workspace;
use crate::database::DraftStore;
use crate::helpers::record_title;
use crate::record::RecordPane;
use crate::routes::DatabaseRoute;
use crate::window::DatabaseScope;

/// Offers the drafts that were left behind, one after another.
#[derive(ViewModel)]
pub(crate) struct DraftOffer {
    /// The draft that is currently offered.
    draft: Option<Draft>,
    store: DraftStore,
    scope: DatabaseScope,
    workspace: Cx<Workspace>,
}

#[view_model]
impl DraftOffer {
    pub(crate) fn new(
        cx: &Cx<Self>,
        scope: DatabaseScope,
        store: DraftStore,
        workspace: Cx<Workspace>,
    ) -> Self {
        let mut drafts = store.subscribe();
        let draft = drafts.borrow_and_update().from_earlier_run.first().cloned();
        cx.spawn(async move |cx| {
            while drafts.changed().await.is_ok() {
                let draft = drafts.borrow_and_update().from_earlier_run.first().cloned();
                cx.update(|offer| offer.draft = draft)?;
            }
            Ok(())
        });
        Self { draft, store, scope, workspace }
    }

    /// Says which record the draft is for. It is null if there is nothing to offer.
    #[computed]
    fn message(&self) -> Option<String> {
        let draft = self.draft.as_ref()?;
        let reader = self.scope.database.reader();
        let table = reader.catalogue().table(draft.table).ok()?;

        let subject = match title_of_record(&reader, table, draft) {
            Some(title) => format!("Your changes to “{title}” in “{}” were", table.name),
            None => format!("A record for “{}” was", table.name),
        };
        Some(format!("{subject} not saved when Kartei last ended."))
    }

    /// Opens the draft in a form, for the user to check and save.
    #[command(can_execute = has_draft)]
    async fn restore(cx: Cx<Self>) -> Result<()> {
        let Some(draft) = cx.read(|offer| offer.draft.clone())? else { return Ok(()) };
        let scope = cx.read(|offer| offer.scope.clone())?;
        let workspace = cx.read(|offer| offer.workspace.clone())?;

        let navigation = scope.go(DatabaseRoute::to(draft.table, None));
        if navigation.await != Outcome::Done(true) {
            return Ok(());
        }

        let Some(page) = workspace.read(Workspace::table_page)? else { return Ok(()) };
        let restoring = page.read(|page| page.pane.execute(RecordPane::RESTORE, draft.clone()));
        if restoring.await == Outcome::Done(true) {
            cx.read(|offer| offer.store.forget(&draft))?;
        }
        Ok(())
    }

    #[command(can_execute = has_draft)]
    fn discard(&self) {
        if let Some(draft) = &self.draft {
            self.store.forget(draft);
        }
    }

    fn has_draft(&self) -> bool {
        self.draft.is_some()
    }
}

/// Returns the title of the draft's record, or `None` if the record is new or cannot be found.
fn title_of_record(reader: &Reader, table: &Table, draft: &Draft) -> Option<String> {
    let row = reader.row_of(table.id, draft.record?).ok()?;
    let record = reader.record(table, row).ok()?;
    Some(record_title(reader, table, &record))
}
