//! Import into an existing table. The file is read twice: first to learn how it writes numbers and
//! dates, then to store them so that they mean the same in the table's fields.

use std::collections::HashMap;

use super::load::Batch;
use super::row::{Declared, Row};
use super::{ColumnPlan, Import, ImportError, ImportReport, Lines, Warning, wait_for};
use crate::links::Targets;
use crate::storage::scan_live_cells;
use crate::storage::staging::Staging;
use crate::write::{Job, Merge};
use crate::{
    CellEdit, Check, Database, Error, Field, FieldId, Format, Monitor, Origin, Problem, Result,
    RowId, Table,
};

/// A column of the file on its way into a field.
struct Mapping<'a> {
    plan: &'a ColumnPlan,
    check: Check,
    targets: Option<Targets<'a>>,
    /// The position of the mapping whose field this one's is compared with.
    compared: Option<usize>,
    misfits: Lines,
    rule_breakers: Lines,
}

pub(super) fn into_table(
    import: &Import,
    database: &Database,
    table: &Table,
    key: Option<FieldId>,
    monitor: &Monitor,
) -> Result<ImportReport> {
    let preview = import.survey(&monitor.step(0.0, 0.3), |_| Ok(()))?;
    let plans = preview.plan(import, Some(table));
    let fields: Vec<_> =
        plans.iter().map(|plan| plan.target.clone().unwrap_or_else(|| plan.new_field())).collect();
    let new_fields: Vec<_> =
        fields.iter().filter(|field| table.field(field.id).is_err()).cloned().collect();
    if table.fields.len() + new_fields.len() > super::MAX_FIELDS {
        return Err(Error::TooManyFields);
    }
    let has_nothing_in_common =
        (new_fields.len() == fields.len()).then_some(Warning::NoCommonFields);
    let keys = key.map(|key| Keys::read(database, table, table.field(key)?, &fields));
    let mut keys = import.source.blame(keys.transpose(), monitor)?;

    let (stored, filled) = (database.reader(), Table { fields, ..table.only(|_| false) });
    let snapshot = stored.snapshot()?;
    let mappings = plans.iter().zip(Check::all(&filled)).map(|(plan, check)| Mapping {
        plan,
        targets: Targets::of(check.field(), stored.catalogue(), &snapshot),
        compared: check.compared_with().and_then(|other| filled.position(other).ok()),
        check,
        misfits: Lines::default(),
        rule_breakers: Lines::default(),
    });
    let mut mappings: Vec<_> = mappings.collect();
    let mut staging = Staging::begin(database)?;
    staging.widen(mappings.len())?;
    let (mut batch, mut updates, mut updated) = (Batch::default(), Vec::new(), 0);
    let reading = import.read(&monitor.step(0.3, 1.0), |row| {
        convert(row, &mut mappings)?;
        if let Some(record) = keys.as_mut().map(|keys| keys.claim(row)).transpose()?.flatten() {
            let cells = row
                .cells
                .iter()
                .zip(&filled.fields)
                .zip(&row.declared)
                .filter(|(_, declared)| **declared != Declared::Absent);
            updates.extend(cells.map(|((cell, field), _)| CellEdit {
                row: record,
                field: field.id,
                text: cell.into(),
            }));
            updated += 1;
        } else if batch.take(row) {
            batch.empty_into(&mut staging)?;
        }
        Ok(())
    })?;
    batch.empty_into(&mut staging)?;

    let columns =
        staging.columns.iter().copied().zip(filled.fields.iter().map(|field| field.id)).collect();
    let merge = Merge { table: table.id, new_fields, staged: staging.table, columns, updates };
    monitor.check()?;
    wait_for(database.writer().submit(Origin::Import, Job::Merge(merge)))?;
    let warnings = reading
        .warnings
        .into_iter()
        .chain(has_nothing_in_common)
        .chain(mappings.into_iter().flat_map(Mapping::warnings))
        .collect();
    Ok(ImportReport {
        table: database.table(table.id)?,
        added: reading.count - updated,
        updated,
        warnings,
    })
}

/// Leaves one cell for each mapping, as it is to be stored, and notes those that will be flagged.
fn convert(row: &mut Row, mappings: &mut [Mapping]) -> Result<()> {
    let mut converted = Row { line: row.line, ..Row::default() };
    for Mapping { plan, check, targets, .. } in &*mappings {
        let (cell, field) = (row.cells.get(plan.column), check.field());
        // A sheet leaves out the blank cells at a row's end. A short line of text says nothing about them.
        let declared = if cell.is_none() && !row.is_from_sheet {
            Declared::Absent
        } else {
            row.declared(plan.column)
        };
        let cell = cell.unwrap_or_default();
        let stored = crate::links::adopt(field, targets.as_ref(), cell, plan.format)?;
        converted.push(&stored, declared);
    }
    *row = converted;
    for (index, mapping) in mappings
        .iter_mut()
        .enumerate()
        .filter(|(index, _)| row.declared(*index) != Declared::Absent)
    {
        match mapping
            .check
            .problem_with(&row.cells[index], mapping.compared.map_or("", |other| &row.cells[other]))
        {
            Some(Problem::Misfit | Problem::Incomparable) => mapping.misfits.note(row.line),
            Some(_) => mapping.rule_breakers.note(row.line),
            None => {}
        }
    }
    Ok(())
}

impl Mapping<'_> {
    fn warnings(self) -> Vec<Warning> {
        let (field, expected) = (|| self.check.field().name.clone(), self.check.field().kind());
        let others = self
            .plan
            .warnings
            .iter()
            .filter(|warning| !matches!(warning, Warning::Misfits { .. }))
            .cloned();
        let misfits = self.misfits.clone().any().map(|lines| Warning::Misfits {
            field: field(),
            lines,
            expected,
        });
        let rule_breakers = self
            .rule_breakers
            .clone()
            .any()
            .map(|lines| Warning::BrokenRules { field: field(), lines });
        others.chain(misfits).chain(rule_breakers).collect()
    }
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
    fn read(database: &Database, table: &Table, key: &Field, filled: &[Field]) -> Result<Self> {
        let column = filled
            .iter()
            .position(|field| field.id == key.id)
            .ok_or_else(|| ImportError::MissingKey(key.name.clone()))?;
        let (reader, mut owners) = (database.reader(), HashMap::new());
        let snapshot = reader.snapshot()?;
        scan_live_cells(&snapshot, table.id, key.id, |row, _, cell| {
            if let Some(key) = key.format.read(cell).identity() {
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
        let Some(key) = self.format.read(row.cells.get(self.column).unwrap_or_default()).identity()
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
