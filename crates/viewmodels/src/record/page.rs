//! The page that shows one record's form in a window of its own.

use std::sync::Arc;

use kartei_core::{Monitor, Query, Reader, Record, RecordId, TableId};
use kartei_mvvm::{Cx, Navigator, Page, Result, Subscription, ViewModel, Vm, view_model};

use super::form::Form;
use super::related::Related;
use crate::helpers::monitor;
use crate::input::InputServices;
use crate::query::QueryResult;
use crate::routes::DatabaseRoute;
use crate::window::{DataChanged, DatabaseScope, ExternalNavigation, WindowManager};

/// One record's form, in a window of its own. The window closes when the record is deleted.
#[derive(ViewModel)]
pub(crate) struct RecordPage {
    /// There is no form until the record has been read.
    #[observable]
    pub(crate) form: Option<Vm<Form>>,
    #[observable]
    related: Option<Vm<Related>>,
    /// Whether the record has been deleted. The window then stays open only if it has unsaved
    /// changes.
    #[observable]
    is_deleted: bool,
    table: TableId,
    record: RecordId,
    scope: DatabaseScope,
    input_services: InputServices,
    external: ExternalNavigation,
    windows: Arc<dyn WindowManager>,
    _data_changes: Subscription,
}

/// A record, with a query result that supplies its table's definition and the duplicates in its
/// unique fields.
struct LoadedRecord {
    record: Record,
    query_result: Arc<QueryResult>,
}

#[view_model]
impl RecordPage {
    pub(crate) fn new(
        cx: &Cx<Self>,
        scope: DatabaseScope,
        input_services: InputServices,
        external: ExternalNavigation,
        windows: Arc<dyn WindowManager>,
        table: TableId,
        record: RecordId,
    ) -> Self {
        Self {
            form: None,
            related: None,
            is_deleted: false,
            table,
            record,
            _data_changes: scope.window.messenger.subscribe(cx, Self::data_changed),
            scope,
            input_services,
            external,
            windows,
        }
    }

    #[command(can_execute = can_save, label = "Save", icon = "save", shortcut = "Mod+S")]
    async fn save(cx: Cx<Self>) -> Result<()> {
        if let Some(form) = cx.read(|page| page.form.clone())? {
            Form::save(&form).await?;
        }
        Ok(())
    }

    /// Discards the changes in the form.
    #[command(can_execute = has_changes)]
    fn cancel(&self) {
        if let Some(form) = &self.form {
            form.update(Form::revert);
        }
        if self.is_deleted {
            self.leave();
        }
    }

    #[command(label = "Copy a link to the record", icon = "link")]
    async fn copy_link(cx: Cx<Self>) -> Result<()> {
        let external = cx.read(|page| page.external.clone())?;
        external.copy_url(cx.read(Self::route)?).await
    }

    /// Reads the record, and shows it in the form.
    #[command(internal, latest)]
    async fn load(cx: Cx<Self>) -> Result<()> {
        let database = cx.read(|page| page.scope.database.clone())?;
        let table = cx.read(|page| page.table)?;
        let record = cx.read(|page| page.record)?;
        let monitor = monitor(&cx);

        let reading = database.read(move |reader| load_record(reader, table, record, &monitor));
        match reading.await {
            Ok(loaded) if loaded.record.is_deleted => cx.update(Self::record_deleted)?,
            Ok(loaded) => cx.update(|page| page.show(&cx, loaded))?,
            Err(error) if error.deleted_item().is_some() => cx.update(Self::record_deleted)?,
            Err(error) => return Err(error.into()),
        }
        Ok(())
    }

    pub(crate) fn route(&self) -> DatabaseRoute {
        DatabaseRoute::Record { table: self.table, record: self.record }
    }

    /// Reads again whatever a write may have changed.
    fn data_changed(&mut self, message: &DataChanged, cx: &Cx<Self>) {
        if message.affects_table(&self.scope.database.catalogue(), self.table) {
            cx.execute(Self::LOAD, ());
        } else if message.affects_sync_marks
            && let Some(form) = &self.form
        {
            form.update(Form::reload_sync_status);
        }

        if let Some(related) = &self.related {
            Related::data_changed(related, message);
        }
    }

    fn show(&mut self, cx: &Cx<Self>, loaded: LoadedRecord) {
        let LoadedRecord { record, query_result } = loaded;
        self.is_deleted = false;
        if let Some(form) = &self.form {
            form.update(|form| form.reload(query_result, Some(record)));
            return;
        }

        let related = cx.create(|cx| Related::new(cx, self.scope.clone(), self.table, record.row));
        let form = cx.create(|cx| {
            let input_services = self.input_services.clone();
            Form::new(cx, self.scope.clone(), input_services, query_result, Some(record))
        });
        self.related = Some(related);
        self.form = Some(form);
    }

    fn record_deleted(&mut self) {
        self.is_deleted = true;
        if !self.has_changes() {
            self.leave();
        }
    }

    /// Closes the window. The app's last window shows the record's table instead, since closing
    /// that window would end the app.
    fn leave(&self) {
        let window = &self.scope.window;
        if self.windows.has_other_window() {
            window.close();
        } else {
            let table_route = self.scope.route(DatabaseRoute::to(self.table, None));
            window.navigator.execute(Navigator::REPLACE, table_route);
        }
    }

    fn has_changes(&self) -> bool {
        self.form.as_ref().is_some_and(|form| form.read(Form::is_changed))
    }

    fn can_save(&self) -> bool {
        !self.is_deleted && self.form.as_ref().is_some_and(|form| form.read(Form::can_be_saved))
    }
}

impl Page for RecordPage {
    type Route = DatabaseRoute;
    const IS_CACHED: bool = false;

    fn entered(&mut self, _: &DatabaseRoute, cx: &Cx<Self>) {
        cx.execute(Self::LOAD, ());
    }

    async fn can_leave(cx: Cx<Self>) -> Result<bool> {
        let form = cx.read(|page| page.form.clone())?;
        Form::ask_to_save(&cx, form).await
    }
}

fn load_record(
    reader: &Reader,
    table: TableId,
    record: RecordId,
    monitor: &Monitor,
) -> kartei_core::Result<LoadedRecord> {
    let query_result = QueryResult::find(reader, table, Query::default(), None, monitor)?;
    let row = reader.row_of(table, record)?;
    Ok(LoadedRecord { record: query_result.record(row)?, query_result: Arc::new(query_result) })
}
