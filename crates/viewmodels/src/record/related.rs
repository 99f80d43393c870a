use std::num::NonZeroU32;
use std::ops::Range;

use kartei_core::{Dependents, Event, FieldId, RowId, Table, TableId};
use kartei_mvvm::{Cx, ListSource, PageTurn, PagedList, Result, ViewModel, Vm, view_model};
use serde::Serialize;
use specta::Type;

use crate::helpers::{record_subtitle, record_title};
use crate::routes::{AppRoute, DatabaseRoute};
use crate::window::DatabaseScope;

const BACKLINKS_PER_PAGE: NonZeroU32 = NonZeroU32::new(5).unwrap();

/// What there is to know about a record besides its values.
#[derive(ViewModel)]
pub(crate) struct Related {
    #[observable]
    backlinks: Vec<Vm<Backlinks>>,
    #[observable(two_way, changed = tab_changed)]
    shows_history: bool,
    /// The latest first. It is read only while it is shown.
    #[observable]
    history: Vec<HistoryEntry>,
    table: TableId,
    row: RowId,
    scope: DatabaseScope,
}

#[derive(Serialize, Type)]
struct HistoryEntry {
    time: String,
    action: String,
    changes: Vec<HistoryChange>,
}

#[derive(Serialize, Type)]
struct HistoryChange {
    field: String,
    before: String,
    after: String,
}

#[view_model]
impl Related {
    pub(super) fn new(cx: &Cx<Self>, scope: DatabaseScope, table: TableId, row: RowId) -> Self {
        cx.execute(Self::LOAD, ());
        Self { backlinks: Vec::new(), shows_history: false, history: Vec::new(), table, row, scope }
    }

    #[command(internal, latest)]
    pub(super) async fn load(cx: Cx<Self>) -> Result<()> {
        let (scope, table, row, wants_history) =
            cx.read(|own| (own.scope.clone(), own.table, own.row, own.shows_history))?;
        let reading = scope.database.read(move |reader| {
            let Ok(table) = reader.catalogue().table(table) else { return Ok(Default::default()) };
            let events = if wants_history {
                kartei_core::record_history(reader, table, row)?
            } else {
                Vec::new()
            };
            let history = events.into_iter().map(|event| HistoryEntry::new(event, table)).collect();
            Ok((kartei_core::query::dependents(reader, table.id, &[row])?, history))
        });
        let (dependents, history): (Vec<_>, _) = reading.await?;
        let backlinks = dependents.into_iter().map(|dependents| {
            let backlinks = Backlinks::new(scope.clone(), dependents)?;
            Ok(cx.create(|_| backlinks))
        });
        let backlinks = backlinks.collect::<Result<_>>()?;
        Ok(cx.update(|own| (own.backlinks, own.history) = (backlinks, history))?)
    }

    fn tab_changed(&mut self, _: &bool, _: &bool, cx: &Cx<Self>) {
        cx.execute(Self::LOAD, ());
    }
}

impl HistoryEntry {
    fn new(event: Event, table: &Table) -> Self {
        let changes = event.cells.into_iter().filter_map(|(field, before, after)| {
            Some(HistoryChange { field: table.field(field).ok()?.name.clone(), before, after })
        });
        let effect = match event.made_live {
            Some(true) => "Added",
            Some(false) => "Deleted",
            None => "Changed",
        };
        let how = match (event.origin.as_str(), event.action.as_str()) {
            ("command-line", _) => " on the command line",
            ("import", _) => " by an import",
            ("undo", _) => " by undo or redo",
            ("sync", _) => " on another device",
            ("source", _) => " by the source",
            (_, "Paste") => " by pasting",
            _ => "",
        };
        Self { time: event.time, action: format!("{effect}{how}"), changes: changes.collect() }
    }
}

/// The records that link to this one through one field.
#[derive(ViewModel)]
pub(crate) struct Backlinks {
    #[observable]
    table: String,
    #[observable]
    field: String,
    #[observable]
    count: u32,
    #[observable]
    records: PagedList<Backlink>,
}

#[derive(Serialize, Type)]
struct Backlink {
    title: String,
    subtitle: String,
    route: AppRoute,
}

#[view_model]
impl Backlinks {
    fn new(scope: DatabaseScope, dependents: Dependents) -> Result<Self> {
        Ok(Self {
            table: dependents.table.name.clone(),
            field: dependents.table.field(dependents.field)?.name.clone(),
            count: dependents.rows.len() as u32,
            records: PagedList::new(BacklinkSource { scope, dependents }, BACKLINKS_PER_PAGE)?,
        })
    }

    #[command]
    fn turn(&mut self, turn: PageTurn) -> Result<()> {
        self.records.turn(turn)
    }
}

struct BacklinkSource {
    scope: DatabaseScope,
    dependents: Dependents,
}

impl ListSource<Backlink> for BacklinkSource {
    fn count(&self) -> usize {
        self.dependents.rows.len()
    }

    fn items(&self, range: Range<usize>) -> Result<Vec<Backlink>> {
        let Dependents { table, field, rows } = &self.dependents;
        let said: [FieldId; 2] = [table.fields[0].id, *field];
        let reader = self.scope.database.reader();
        let backlinks = reader.records(table, &rows[range])?.into_iter().map(|record| Backlink {
            title: record_title(&reader, table, &record),
            subtitle: record_subtitle(&reader, table, &record, &said),
            route: self
                .scope
                .route(DatabaseRoute::Table { table: table.id, record: Some(record.id) }),
        });
        Ok(backlinks.collect())
    }
}
