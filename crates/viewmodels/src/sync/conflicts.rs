use kartei_core::{ConflictId, ConflictReport, Side};
use kartei_mvvm::{Closer, Cx, Dialog, Result, Subscription, ViewModel, view_model};
use serde::Serialize;
use specta::Type;

use super::difference::{Piece, compare};
use crate::routes::DatabaseRoute;
use crate::window::{DataChanged, DatabaseScope};

/// More come into the list as these are resolved.
const LISTED: usize = 50;
const MAX_CHARACTERS: usize = 2_000;

/// The two sides of each conflict. Its result is a record to go to.
#[derive(ViewModel)]
pub(crate) struct ConflictsDialog {
    /// None until they have been read.
    reports: Option<Vec<ConflictReport>>,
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
    alternative: Option<&'static str>,
    has_record: bool,
}

#[derive(Serialize, Type)]
#[serde(rename_all = "camelCase")]
struct ConflictSide {
    pieces: Vec<Piece>,
    /// Whether it was entered on this device.
    is_own: bool,
}

#[view_model]
impl ConflictsDialog {
    pub(super) fn new(cx: &Cx<Self>, scope: DatabaseScope, closer: Closer<DatabaseRoute>) -> Self {
        cx.execute(Self::LOAD, ());
        let reload = |_: &mut Self, _: &DataChanged, cx: &Cx<Self>| _ = cx.execute(Self::LOAD, ());
        Self {
            reports: None,
            total: 0,
            _data_changes: scope.window.messenger.subscribe(cx, reload),
            scope,
            closer,
        }
    }

    #[computed]
    fn entries(&self) -> Option<Vec<ConflictEntry>> {
        let entry = |report: &ConflictReport| {
            let record = report
                .record
                .as_deref()
                .map(|record| if record.is_empty() { "Untitled" } else { record });
            let parts = [Some(report.table.as_str()), record, report.field.as_deref()];
            let [kept, other] = [&report.kept, &report.other]
                .map(|text| String::from_iter(text.chars().take(MAX_CHARACTERS)));
            let [kept, other] = compare(&kept, &other);
            let side = |pieces, side| ConflictSide { pieces, is_own: report.own == Some(side) };
            let title = Vec::from_iter(parts.into_iter().flatten())
                .join(" › ")
                .chars()
                .take(MAX_CHARACTERS)
                .collect();
            ConflictEntry {
                id: report.id,
                title,
                cause: report.cause,
                kept: side(kept, Side::Kept),
                other: side(other, Side::Other),
                alternative: report.alternative,
                has_record: report.place.is_some(),
            }
        };
        Some(self.reports.as_ref()?.iter().map(entry).collect())
    }

    /// Says how many there are, if not all are listed.
    #[computed]
    fn overflow(&self) -> Option<String> {
        (self.total > LISTED).then(|| {
            format!(
                "These are the first {LISTED} of {}.",
                self.scope.notation().counted(self.total, "conflict")
            )
        })
    }

    #[command(parallel)]
    async fn resolve(cx: Cx<Self>, id: ConflictId, side: Side) -> Result<()> {
        Ok(kartei_core::sync::resolve_conflict(
            &cx.read(|own| own.scope.database.clone())?,
            id,
            side,
        )
        .await?)
    }

    #[command]
    async fn keep_all(cx: Cx<Self>) -> Result<()> {
        let (scope, total) = cx.read(|own| (own.scope.clone(), own.total))?;
        let question = kartei_mvvm::Question::new(format!(
            "Keep what is there in {}?",
            scope.notation().counted(total, "conflict")
        ))
        .message("The alternatives are given up, on every device.");
        if scope.window.dialogs.confirm(&cx, question.accept("Keep all").destructive()).await {
            kartei_core::sync::keep_all(&scope.database).await?;
        }
        Ok(())
    }

    #[command]
    fn show_record(&mut self, id: ConflictId) {
        if let Some((table, record)) = self
            .reports
            .iter()
            .flatten()
            .find(|report| report.id == id)
            .and_then(|report| report.place)
        {
            self.closer.close(DatabaseRoute::Table { table, record: Some(record) });
        }
    }

    #[command]
    fn close(&mut self) {
        self.closer.cancel();
    }

    #[command(internal, latest)]
    async fn load(cx: Cx<Self>) -> Result<()> {
        let reading = cx.read(|own| {
            own.scope.database.read(|reader| {
                Ok((
                    kartei_core::sync::conflicts(reader, LISTED)?,
                    kartei_core::sync::counts(reader)?.conflicts,
                ))
            })
        })?;
        let (reports, total) = reading.await?;
        Ok(cx.update(|own| (own.reports, own.total) = (Some(reports), total))?)
    }
}

impl Dialog for ConflictsDialog {
    type Result = DatabaseRoute;
}
