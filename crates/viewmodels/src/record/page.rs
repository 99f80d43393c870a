use std::sync::Arc;

use kartei_core::{Query, RecordId, TableId};
use kartei_mvvm::{Cx, Navigator, Page, Result, Subscription, ViewModel, Vm, view_model};

use super::form::Form;
use super::related::Related;
use crate::helpers::monitor;
use crate::input::InputServices;
use crate::query::QueryResult;
use crate::routes::DatabaseRoute;
use crate::window::{DataChanged, DatabaseScope, ExternalNavigation, WindowManager};

/// One record's form, in a window of its own.
#[derive(ViewModel)]
pub(crate) struct RecordPage {
    /// None until the record has been read.
    #[observable]
    pub(crate) form: Option<Vm<Form>>,
    #[observable]
    related: Option<Vm<Related>>,
    /// The window then stays only for the sake of unsaved changes.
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
        let reload =
            |_: &mut Self, _: &DataChanged, cx: &Cx<Self>| drop(cx.execute(Self::LOAD, ()));
        let _data_changes = scope.window.messenger.subscribe(cx, reload);
        Self {
            form: None,
            related: None,
            is_deleted: false,
            table,
            record,
            scope,
            input_services,
            external,
            windows,
            _data_changes,
        }
    }

    #[command(can_execute = can_save, label = "Save", icon = "save", shortcut = "Mod+S")]
    async fn save(cx: Cx<Self>) -> Result<()> {
        if let Some(form) = cx.read(|page| page.form.clone())? {
            Form::write(&form).await?;
        }
        Ok(())
    }

    #[command(can_execute = has_changes)]
    fn cancel(&self) {
        self.form.iter().for_each(|form| form.update(Form::revert));
        if self.is_deleted {
            self.go_away();
        }
    }

    #[command(label = "Copy a link to the record", icon = "link")]
    async fn copy_link(cx: Cx<Self>) -> Result<()> {
        let external = cx.read(|page| page.external.clone())?;
        external.copy_url(cx.read(Self::route)?).await
    }

    #[command(internal, latest)]
    async fn load(cx: Cx<Self>) -> Result<()> {
        let (scope, table, record, monitor) =
            cx.read(|page| (page.scope.clone(), page.table, page.record, monitor(&cx)))?;
        let reading = scope.database.read(move |reader| {
            let query_result = QueryResult::find(reader, table, Query::default(), None, &monitor)?;
            Ok((query_result.record(reader.row_of(table, record)?)?, Arc::new(query_result)))
        });
        let found = match reading.await {
            Err(kartei_core::Error::Deleted(_)) => None,
            found => Some(found?).filter(|(record, _)| !record.is_deleted),
        };
        cx.update(|page| {
            page.is_deleted = found.is_none();
            match (found, &page.form) {
                (None, _) if page.has_changes() => {}
                (None, _) => page.go_away(),
                (Some((record, query_result)), Some(form)) => {
                    form.update(|form| form.reload(query_result, Some(record), true));
                    page.related
                        .iter()
                        .for_each(|related| drop(related.execute(Related::LOAD, ())));
                }
                (Some((record, query_result)), None) => {
                    page.related =
                        Some(cx.create(|cx| Related::new(cx, scope.clone(), table, record.row)));
                    let input_services = page.input_services.clone();
                    page.form = Some(cx.create(|cx| {
                        Form::new(cx, scope, input_services, query_result, Some(record))
                    }));
                }
            }
        })?;
        Ok(())
    }

    pub(crate) fn route(&self) -> DatabaseRoute {
        DatabaseRoute::Record { table: self.table, record: self.record }
    }

    /// Closing the last window would end the app.
    fn go_away(&self) {
        let window = &self.scope.window;
        if self.windows.has_other_window() {
            window.close();
        } else {
            window
                .navigator
                .execute(Navigator::REPLACE, self.scope.route(DatabaseRoute::to(self.table, None)));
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
        Form::ask_to_save(&cx, cx.read(|page| page.form.clone())?).await
    }
}
