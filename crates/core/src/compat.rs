//! The old names of what has been renamed or moved, for programs that use them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::*;

#[deprecated = "use `IMPORT_FILE_EXTENSIONS`, which has all formats"]
pub const IMPORT_EXTENSIONS: [&str; 11] =
    ["csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods", "json", "jsonl", "ndjson", "xml"];

#[deprecated = "use `RetryPolicy`"]
pub type Patience = RetryPolicy;

#[deprecated = "use `RecordSyncStatus`"]
pub type Standing = RecordSyncStatus;

#[deprecated = "use `SyncConnection`"]
pub type SyncLink = SyncConnection;

#[deprecated = "use `FieldPreview`"]
pub type Trial = FieldPreview;

impl Database {
    #[deprecated = "use `caches().bytes()`"]
    pub fn cached_bytes(&self) -> usize {
        self.caches().bytes()
    }

    #[deprecated = "use `caches().set_budget()`"]
    pub fn set_cache_budget(&self, bytes: usize) {
        self.caches().set_budget(bytes);
    }

    #[deprecated = "use `images::store`"]
    pub async fn store_image(&self, path: PathBuf) -> Result<String> {
        images::store(self, path).await
    }

    #[deprecated = "use `last_view::read`"]
    pub async fn last_view(&self, table: TableId, saved: Option<ViewId>) -> Result<View> {
        last_view::read(self, table, saved)
    }

    #[deprecated = "use `last_view::save`"]
    pub fn save_last_view(
        &self,
        table: TableId,
        saved: Option<ViewId>,
        view: View,
    ) -> impl Future<Output = Result<()>> + use<> {
        last_view::save(self, table, saved, view)
    }

    #[deprecated = "use `drafts::keep`"]
    pub fn keep_drafts(&self, drafts: Vec<Draft>) -> impl Future<Output = Result<()>> + use<> {
        drafts::keep(self, drafts)
    }

    #[deprecated = "use `sync::connection`"]
    pub fn sync_link(&self) -> Result<Option<SyncConnection>> {
        sync::connection(self)
    }

    #[deprecated = "use `sync::connect`"]
    pub async fn link(&self, remote: Remote) -> Result<()> {
        sync::connect(self, remote).await
    }

    #[deprecated = "use `sync::disconnect`"]
    pub async fn unlink(&self) -> Result<()> {
        sync::disconnect(self).await
    }

    #[deprecated = "use `sync::keep_all`"]
    pub async fn keep_all(&self) -> Result<()> {
        sync::keep_all(self).await
    }

    #[deprecated = "use `sync::resolve_conflict`"]
    pub async fn resolve(&self, id: ConflictId, side: Side) -> Result<()> {
        sync::resolve_conflict(self, id, side).await
    }

    #[deprecated = "use `live::add_source`"]
    pub async fn add_source(
        &self,
        name: &str,
        source: Source,
        fetched: Arc<Fetched>,
        consents: &Consents,
    ) -> Result<(TableId, RefreshReport)> {
        live::add_source(self, name, source, fetched, consents).await
    }

    #[deprecated = "use `live::allow`"]
    pub fn allow(&self, table: TableId, source: &Source, consents: &Consents) -> Result<()> {
        live::allow(self, table, source, consents)
    }

    #[deprecated = "use `live::source_of`"]
    pub fn source_of(&self, table: TableId) -> Result<Source> {
        live::source_of(self, table)
    }

    #[deprecated = "use `live::refresh`"]
    pub async fn refresh(
        &self,
        table: TableId,
        network: &Network,
        monitor: &Monitor,
    ) -> Result<RefreshReport> {
        live::refresh(self, table, network, monitor).await
    }
}

impl Reader {
    #[deprecated = "use `query::select`"]
    pub fn select(&self, table: TableId, query: &Query, monitor: &Monitor) -> Result<Selection> {
        query::select(self, table, query, monitor)
    }

    #[deprecated = "use `query::summarise`"]
    pub fn summarise(&self, table: TableId, query: &Query, field: FieldId) -> Result<Summary> {
        query::summarise(self, table, query, field)
    }

    #[deprecated = "use `query::is_taken`"]
    pub fn is_taken(
        &self,
        table: &Table,
        field: &Field,
        typed: &str,
        except: Option<RowId>,
    ) -> Result<bool> {
        query::is_taken(self, table, field, typed, except)
    }

    #[deprecated = "use `query::try_field`"]
    pub fn try_field(
        &self,
        table: &Table,
        field: &Field,
        renamed_choices: &[(String, String)],
    ) -> Result<FieldPreview> {
        query::try_field(self, table, field, renamed_choices)
    }

    #[deprecated = "use `query::suggest_choices`"]
    pub fn suggest_choices(&self, table: &Table, field: &Field) -> Result<Vec<Choice>> {
        query::suggest_choices(self, table, field)
    }

    #[deprecated = "use `query::dependents`"]
    pub fn dependents(&self, table: TableId, rows: &[RowId]) -> Result<Vec<Dependents>> {
        query::dependents(self, table, rows)
    }

    #[deprecated = "use `query::left_dangling`"]
    pub fn left_dangling(&self, table: TableId, rows: &[RowId]) -> Result<Vec<Dependents>> {
        query::left_dangling(self, table, rows)
    }

    #[deprecated = "use `images::preview`"]
    pub fn preview(&self, image: ImageId) -> Result<Preview> {
        images::preview(self, image)
    }

    #[deprecated = "use `images::save`"]
    pub fn save_image(&self, image: ImageId, path: &Path) -> Result<()> {
        images::save(self, image, path)
    }

    #[deprecated = "use `record_history`"]
    pub fn history(&self, table: &Table, row: RowId) -> Result<Vec<Event>> {
        record_history(self, table, row)
    }

    #[deprecated = "use `find_damage`"]
    pub fn check(&self) -> Result<Vec<String>> {
        find_damage(self)
    }

    #[deprecated = "use `drafts::read`"]
    pub fn drafts(&self) -> Result<Vec<Draft>> {
        drafts::read(self)
    }

    #[deprecated = "use `write_export`"]
    pub fn export(&self, export: &Export, path: &Path, monitor: &Monitor) -> Result<()> {
        write_export(self, export, path, monitor)
    }

    #[deprecated = "use `sync::counts`"]
    pub fn sync_counts(&self) -> Result<SyncCounts> {
        sync::counts(self)
    }

    #[deprecated = "use `sync::record_statuses`"]
    pub fn standings(
        &self,
        table: &Table,
        records: &[Record],
    ) -> Result<Vec<Option<RecordSyncStatus>>> {
        sync::record_statuses(self, table, records)
    }

    #[deprecated = "use `sync::conflicts`"]
    pub fn conflicts(&self, limit: usize) -> Result<Vec<ConflictReport>> {
        sync::conflicts(self, limit)
    }
}

impl Error {
    #[deprecated = "use `is_temporary`"]
    pub fn is_passing(&self) -> bool {
        self.is_temporary()
    }
}

impl NetError {
    #[deprecated = "use `is_temporary`"]
    pub fn is_passing(&self) -> bool {
        self.is_temporary()
    }
}
