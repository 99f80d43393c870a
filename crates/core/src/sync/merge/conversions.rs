//! Keeps this file's cells in step with definitions that have changed on either side.
//!
//! Each cell in the log matches the definitions at that point in the log. So a device converts its
//! own pending cells when it pulls a definition. It also converts incoming cells while a definition
//! of its own is pending.

use rusqlite::Connection;

use crate::action::Action;
use crate::error::Result;
use crate::links::Conversion;
use crate::schema::{Field, Table};
use crate::sync::{ledger, pending};
use crate::write::Plan;

/// Converts the pending cells of a table whose definition is about to become `merged`. The device
/// that has changed the definition sends the conversions of all other cells.
pub(super) fn convert_pending_cells(
    plan: &mut Plan,
    connection: &Connection,
    merged: &Table,
) -> Result<()> {
    let reader = plan.reader();
    let Ok(own) = reader.catalogue().table(merged.id) else { return Ok(()) };
    for after in &merged.fields {
        let Ok(before) = own.field(after.id) else { continue };
        let conversion =
            Conversion::between(before, after, reader.catalogue(), connection).without_linking();
        if conversion.is_needed() {
            let rows = pending::rows_in_field(connection, own.id, after.id)?;
            plan.convert_rows(connection, &conversion, own.id, &rows)?;
        }
    }
    Ok(())
}

/// Converts text in link fields to links. Such text was entered on a device that did not yet know
/// that the field is a link. Runs at the end of a pull, since the target records may come later in
/// the log than the text.
pub(in crate::sync) fn turn_text_into_links(plan: &mut Plan) -> Result<()> {
    let reader = plan.reader();
    let connection = reader.snapshot()?;
    let shared_tables = ledger::tables(&connection)?;
    for table in &reader.catalogue().tables {
        let Some(shared_table) = shared_tables.get(&table.id) else { continue };
        for field in table.fields.iter().filter(|field| field.link().is_some()) {
            let linking = Conversion::new(field, field, &[], reader.catalogue(), &connection);
            let shared_link = shared_table.field(field.id).ok().and_then(Field::link);

            // If the server has the same link, only pending cells can still be text. If the link
            // definition itself is pending, any cell can be.
            let has_changes = if shared_link == field.link() {
                let rows = pending::rows_in_field(&connection, table.id, field.id)?;
                plan.convert_rows(&connection, &linking, table.id, &rows)?
            } else {
                plan.convert_all_rows(&connection, &linking, table.id)?
            };
            if has_changes {
                plan.announce(Action::Sync);
            }
        }
    }
    Ok(())
}
