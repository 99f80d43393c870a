//! The dialog that shows both sides of each conflict, and lets the user choose.

use kartei_core::{ConflictId, ConflictReport, Reader, Side, sync};
use kartei_mvvm::{Closer, Cx, Dialog, Question, Result, Subscription, ViewModel, view_model};
use serde::Serialize;
use specta::Type;

use super::difference::{Piece, compare};
use crate::routes::DatabaseRoute;
use crate::window::{DataChanged, DatabaseScope};

/// How many conflicts are listed at once. More appear as the listed ones are resolved.
const MAX_LISTED: usize = 50;
/// A title or a side is cut off after this many characters.
const MAX_CHARACTERS: usize = 2_000;

/// Lists the open conflicts. Its result is the route to a record that the user wants to see.
#[derive(ViewModel)]
pub(crate) struct ConflictsDialog {
    /// None until the conflicts have been read.
    reports: Option<Vec<ConflictReport>>,
    /// How many conflicts are open, listed or not.
    total: usize,
    scope: DatabaseScope,
    closer: Closer<DatabaseRoute>,
    _data_changes: Subscription,
}

#[derive(Serialize, Type)]
#[serde(rename_all = "camelCase")]
struct ConflictEntry {
    id: ConflictId,
    /// The table, record and field.
    title: String,
    cause: &'static str,
    kept: ConflictSide,
    other: ConflictSide,
    /// The label of the button that applies the other side. Null if that is no longer possible.
    alternative: Option<&'static str>,
    has_record: bool,
}

#[derive(Serialize, Type)]
#[serde(rename_all = "camelCase")]
struct ConflictSide {
    pieces: Vec<Piece>,
    /// Whether this side was entered on this device.
    is_own: bool,
}

#[view_model]
impl ConflictsDialog {
    pub(super) fn new(cx: &Cx<Self>, scope: DatabaseScope, closer: Closer<DatabaseRoute>) -> Self {
        cx.execute(Self::LOAD, ());
        let on_data_changed = |dialog: &mut Self, message: &DataChanged, cx: &Cx<Self>| {
            if dialog.is_affected_by(message) {
                cx.execute(Self::LOAD, ());
            }
        };
        Self {
            reports: None,
            total: 0,
            _data_changes: scope.window.messenger.subscribe(cx, on_data_changed),
            scope,
            closer,
        }
    }

    #[computed]
    fn entries(&self) -> Option<Vec<ConflictEntry>> {
        let reports = self.reports.as_ref()?;
        Some(reports.iter().map(ConflictEntry::of).collect())
    }

    /// Says how many conflicts there are, if not all are listed.
    #[computed]
    fn overflow(&self) -> Option<String> {
        if self.total <= MAX_LISTED {
            return None;
        }
        let total = self.scope.notation().counted(self.total, "conflict");
        Some(format!("These are the first {MAX_LISTED} of {total}."))
    }

    #[command(parallel)]
    async fn resolve(cx: Cx<Self>, id: ConflictId, side: Side) -> Result<()> {
        let database = cx.read(|dialog| dialog.scope.database.clone())?;
        Ok(sync::resolve_conflict(&database, id, side).await?)
    }

    #[command]
    async fn keep_all(cx: Cx<Self>) -> Result<()> {
        let scope = cx.read(|dialog| dialog.scope.clone())?;
        let total = cx.read(|dialog| dialog.total)?;
        let conflicts = scope.notation().counted(total, "conflict");
        let question = Question::new(format!("Keep what is there in {conflicts}?"))
            .message("The alternatives are given up, on every device.")
            .accept("Keep all")
            .destructive();
        if scope.window.dialogs.confirm(&cx, question).await {
            sync::keep_all(&scope.database).await?;
        }
        Ok(())
    }

    #[command]
    fn show_record(&mut self, id: ConflictId) {
        let Some(reports) = &self.reports else { return };
        let Some(report) = reports.iter().find(|report| report.id == id) else { return };
        if let Some((table, record)) = report.place {
            self.closer.close(DatabaseRoute::Table { table, record: Some(record) });
        }
    }

    #[command]
    fn close(&mut self) {
        self.closer.cancel();
    }

    #[command(internal, latest)]
    async fn load(cx: Cx<Self>) -> Result<()> {
        let database = cx.read(|dialog| dialog.scope.database.clone())?;
        let read_conflicts = |reader: &Reader| {
            Ok((sync::conflicts(reader, MAX_LISTED)?, sync::conflict_count(reader)?))
        };
        let (reports, total) = database.read(read_conflicts).await?;
        cx.update(|dialog| {
            dialog.reports = Some(reports);
            dialog.total = total;
        })?;
        Ok(())
    }

    /// Whether a write may have changed the list. The user's writes and sync can add or resolve
    /// conflicts. A live source, which may write constantly, can only change the text of the listed
    /// conflicts, so its writes count only if they affect those tables or the catalogue.
    fn is_affected_by(&self, message: &DataChanged) -> bool {
        if message.affects_sync_marks || !message.is_background {
            return true;
        }
        let (Some(changes), Some(reports)) = (&message.changes, &self.reports) else { return true };
        let catalogue = self.scope.database.catalogue();
        let is_changed =
            |table| catalogue.table(table).is_ok_and(|table| changes.affects_table(table));
        changes.affects_catalogue()
            || reports.iter().filter_map(|report| report.place).any(|(table, _)| is_changed(table))
    }
}

impl Dialog for ConflictsDialog {
    type Result = DatabaseRoute;
}

impl ConflictEntry {
    fn of(report: &ConflictReport) -> Self {
        let compared = compare(&shortened(&report.kept), &shortened(&report.other));
        Self {
            id: report.id,
            title: title_of(report),
            cause: report.cause,
            kept: ConflictSide { pieces: compared.first, is_own: report.own == Some(Side::Kept) },
            other: ConflictSide {
                pieces: compared.second,
                is_own: report.own == Some(Side::Other),
            },
            alternative: report.alternative,
            has_record: report.place.is_some(),
        }
    }
}

/// Such as `orders › 10248 › freight`.
fn title_of(report: &ConflictReport) -> String {
    let mut parts = vec![report.table.as_str()];
    match report.record.as_deref() {
        Some("") => parts.push("Untitled"),
        Some(record) => parts.push(record),
        None => {}
    }
    if let Some(field) = &report.field {
        parts.push(field);
    }
    shortened(&parts.join(" › "))
}

fn shortened(text: &str) -> String {
    text.chars().take(MAX_CHARACTERS).collect()
}
