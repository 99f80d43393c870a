//! Import into an existing table. The file is read twice: first to learn how it writes numbers and
//! dates, then to store them so that they mean the same in the table's fields.

use std::collections::HashMap;

use super::infer::Survey;
use super::load::Batch;
use super::reader::Row;
use super::{Import, ImportError, ImportReport, wait_for};
use crate::storage::staging::Staging;
use crate::storage::{read_rows, scan_cells};
use crate::write::{Edit, Merge};
use crate::{
    CellEdit, Database, Field, FieldId, Format, Monitor, Origin, Result, RowId, Table, Value,
};

/// A column of the file, and the field that it goes into.
struct Mapping {
    written_in: Format,
    field: Field,
}

pub(super) fn into_table(
    import: &Import,
    database: &Database,
    table: &Table,
    key: Option<FieldId>,
    monitor: &Monitor,
) -> Result<ImportReport> {
    let (mut reader, mut survey, mut row) =
        (import.records(monitor.step(0.0, 0.3))?, Survey::default(), Row::default());
    while reader.read(&mut row)? {
        survey.add(&row.cells, reader.width);
    }
    let mut warnings = reader.warnings();
    let mappings = reader.names().into_iter().enumerate().map(|(column, name)| {
        let existing = if import.options.no_header {
            table.fields.get(column)
        } else {
            table.field_named(&name).ok()
        };
        let written_in = survey.format(
            import,
            column,
            existing.map_or(&name, |field| &field.name),
            existing.map(|field| field.format),
            &mut warnings,
        );
        Mapping {
            written_in,
            field: existing.cloned().unwrap_or(Field {
                id: FieldId::new(),
                name,
                format: written_in,
            }),
        }
    });
    let mappings: Vec<_> = mappings.collect();
    let mut keys = key
        .map(|key| Keys::read(import, database, table, table.field(key)?, &mappings))
        .transpose()?;

    let mut staging = Staging::begin(database)?;
    staging.widen(mappings.len())?;
    let (mut reader, mut batch) = (import.records(monitor.step(0.3, 1.0))?, Batch::default());
    let (mut updates, mut updated, mut has_more) = (Vec::new(), 0, true);
    while has_more {
        has_more = batch.fill(&mut reader, |row, _| {
            row.cells = row
                .cells
                .iter()
                .zip(&mappings)
                .map(|(cell, to)| to.field.format.adopt(cell, to.written_in))
                .collect();
            let matched = keys
                .as_mut()
                .map(|keys| keys.claim(row))
                .transpose()
                .map_err(|cause| import.source.refuse(cause))?;
            let Some(record) = matched.flatten() else { return Ok(true) };
            updates.extend(row.cells.iter().zip(&mappings).map(|(cell, to)| CellEdit {
                row: record,
                field: to.field.id,
                text: cell.into(),
            }));
            updated += 1;
            Ok(false)
        })?;
        batch.insert_into(&mut staging)?;
    }

    let columns =
        staging.columns.iter().copied().zip(mappings.iter().map(|to| to.field.id)).collect();
    let new_fields = mappings
        .into_iter()
        .map(|to| to.field)
        .filter(|field| table.field(field.id).is_err())
        .collect();
    let merge = Merge { table: table.id, new_fields, staged: staging.table, columns, updates };
    monitor.check()?;
    wait_for(database.writer().submit(Origin::Import, Edit::Merge(merge)))?;
    Ok(ImportReport {
        table: database.table(table.id)?,
        added: reader.count - updated,
        updated,
        warnings,
    })
}

/// Which record has which key. A blank key matches nothing.
struct Keys {
    column: usize,
    format: Format,
    owners: HashMap<String, Owner>,
}

enum Owner {
    Record(RowId),
    SeveralRecords,
    EarlierLine,
}

impl Keys {
    fn read(
        import: &Import,
        database: &Database,
        table: &Table,
        key: &Field,
        mappings: &[Mapping],
    ) -> Result<Self> {
        let column = mappings.iter().position(|to| to.field.id == key.id);
        let column = column
            .ok_or_else(|| import.source.refuse(ImportError::MissingKey(key.name.clone())))?;
        let (snapshot, mut is_live, mut owners) =
            (database.readers().snapshot()?, Vec::new(), HashMap::new());
        read_rows(&snapshot, table.id, &mut is_live)?;
        scan_cells(&snapshot, table.id, &[key.id], 0, |row, _, cell| {
            if let Some(key) = identity(key.format.read(cell)).filter(|_| is_live[row.index()]) {
                owners
                    .entry(key)
                    .and_modify(|owner| *owner = Owner::SeveralRecords)
                    .or_insert(Owner::Record(row));
            }
            Ok(())
        })?;
        Ok(Self { column, format: key.format, owners })
    }

    /// The record that `row` updates, if any.
    fn claim(&mut self, row: &Row) -> Result<Option<RowId>, ImportError> {
        let Some(key) = identity(self.format.read(row.cells.get(self.column).unwrap_or_default()))
        else {
            return Ok(None);
        };
        match self.owners.insert(key.clone(), Owner::EarlierLine) {
            None => Ok(None),
            Some(Owner::Record(record)) => Ok(Some(record)),
            Some(Owner::SeveralRecords) => Err(ImportError::AmbiguousKey { line: row.line, key }),
            Some(Owner::EarlierLine) => Err(ImportError::RepeatedKey { line: row.line, key }),
        }
    }
}

/// The same text for the same value, however it was written.
fn identity(value: Value) -> Option<String> {
    match value {
        Value::Blank => None,
        Value::Number(number) => Some(number.normalize().to_string()),
        _ => Some(value.to_string()),
    }
}
