//! The records that link to one record through one field, a page at a time.

use std::num::NonZeroU32;
use std::ops::Range;

use kartei_core::Dependents;
use kartei_mvvm::{ListSource, PageTurn, PagedList, Result, ViewModel, view_model};
use serde::Serialize;
use specta::Type;

use crate::helpers::{record_subtitle, record_title};
use crate::routes::{AppRoute, DatabaseRoute};
use crate::window::DatabaseScope;

const BACKLINKS_PER_PAGE: NonZeroU32 = NonZeroU32::new(5).unwrap();

/// The records that link to a record through one field.
#[derive(ViewModel)]
pub(crate) struct Backlinks {
    /// The name of the table that has the link field.
    #[observable]
    table: String,
    /// The name of the link field.
    #[observable]
    field: String,
    #[observable]
    count: u32,
    #[observable]
    records: PagedList<Backlink>,
}

/// One linking record, with the route that opens its form.
#[derive(Serialize, Type)]
struct Backlink {
    title: String,
    subtitle: String,
    route: AppRoute,
}

#[view_model]
impl Backlinks {
    pub(super) fn new(scope: DatabaseScope, dependents: Dependents) -> Result<Self> {
        Ok(Self {
            table: dependents.table.name.clone(),
            field: dependents.table.field(dependents.field)?.name.clone(),
            count: dependents.rows.len() as u32,
            records: PagedList::new(BacklinkSource { scope, dependents }, BACKLINKS_PER_PAGE)?,
        })
    }

    /// Goes to another page of the list.
    #[command]
    fn turn(&mut self, turn: PageTurn) -> Result<()> {
        self.records.turn(turn)
    }
}

/// Reads the linking records of the page that is shown.
struct BacklinkSource {
    scope: DatabaseScope,
    dependents: Dependents,
}

impl ListSource<Backlink> for BacklinkSource {
    fn count(&self) -> usize {
        self.dependents.rows.len()
    }

    fn items(&self, range: Range<usize>) -> Result<Vec<Backlink>> {
        let Dependents { table, field: link_field, rows } = &self.dependents;
        let reader = self.scope.database.reader();
        // Leave two fields out of the subtitle: the first field is already the title, and the link
        // field is the same in all these records.
        let skipped_fields = [table.fields[0].id, *link_field];

        let mut backlinks = Vec::new();
        for record in reader.records(table, &rows[range])? {
            let page = DatabaseRoute::Table { table: table.id, record: Some(record.id) };
            backlinks.push(Backlink {
                title: record_title(&reader, table, &record),
                subtitle: record_subtitle(&reader, table, &record, &skipped_fields),
                route: self.scope.route(page),
            });
        }
        Ok(backlinks)
    }
}
