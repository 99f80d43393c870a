//! Import into an existing table. The file is read twice: first to learn how it writes numbers and
//! dates, then to store them so that they mean the same in the table's fields.

use rusqlite::Connection;

use super::job::wait_for;
use super::keys::{Keys, Match};
use super::load::Batch;
use super::plan;
use super::row::{Declared, Row};
use super::survey::Depth;
use super::{ColumnPlan, Import, ImportPreview, ImportReport, Lines, Warning};
use crate::id::RecordIds;
use crate::links::Targets;
use crate::storage::column_ids;
use crate::storage::columns::has_retired_cells;
use crate::storage::staging::Staging;
use crate::write::{Job, Merge};
use crate::{
    CellEdit, Check, Database, Error, Field, FieldId, Monitor, Origin, Problem, Result, Table,
    TableId, undecodable,
};

/// How often the file is read anew because the table's keys or fields have changed meanwhile.
const MAX_RETRIES: usize = 2;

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
    table: TableId,
    key: Option<FieldId>,
    monitor: &Monitor,
) -> Result<ImportReport> {
    let preview = import.survey(Depth::AnyType, &monitor.step(0.0, 0.3), |_| Ok(()))?;
    let attempt = || stage_and_merge(import, &preview, database, table, key, monitor);
    for _ in 0..MAX_RETRIES {
        match attempt() {
            Err(Error::ChangedDuringImport) => {}
            outcome => return outcome,
        }
    }
    attempt()
}

fn stage_and_merge(
    import: &Import,
    preview: &ImportPreview,
    database: &Database,
    table: TableId,
    key: Option<FieldId>,
    monitor: &Monitor,
) -> Result<ImportReport> {
    let stored = database.reader();
    let snapshot = stored.snapshot()?;
    let table = stored.catalogue().table(table)?;
    let plans = import.blame(plan::kept(preview.plan(import, Some(table))))?;
    let fields = fields_to_fill(&plans, table.id, &snapshot)?;
    let new_fields: Vec<_> =
        fields.iter().filter(|field| table.field(field.id).is_err()).cloned().collect();
    if table.fields.len() + new_fields.len() > super::MAX_FIELDS {
        return Err(Error::TooManyFields);
    }
    let has_nothing_in_common =
        (new_fields.len() == fields.len()).then_some(Warning::NoCommonFields);
    let keys = key.map(|key| Keys::read(&snapshot, table.id, table.field(key)?, &fields));
    let mut keys = import.contents().source.blame(keys.transpose(), monitor)?;

    let filled = Table { fields, ..table.only(|_| false) };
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
    let mut fresh_ids = RecordIds::new();
    let reading = import.read(&monitor.step(0.3, 1.0), |row| {
        convert(row, &mut mappings)?;
        let found = keys.as_mut().map_or(Ok(Match::AddWithoutKey), |keys| keys.claim(row))?;
        if let Match::Update(record) = found {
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
        } else {
            let id = if let Match::Add(id) = found { id } else { fresh_ids.next() };
            if batch.take(row, id) {
                batch.empty_into(&mut staging)?;
            }
        }
        Ok(())
    })?;
    batch.empty_into(&mut staging)?;

    let columns =
        staging.columns.iter().copied().zip(filled.fields.iter().map(|field| field.id)).collect();
    let key_warnings = keys.as_ref().map(Keys::warnings).unwrap_or_default();
    let keys = keys.map(Keys::into_claimed);
    let merge = Merge {
        table: Table::clone(table),
        new_fields,
        staged: staging.table,
        columns,
        updates,
        keys,
    };
    monitor.check()?;
    wait_for(database.writer().submit(Origin::Import, Job::Merge(merge)))?;
    let warnings = reading
        .warnings
        .into_iter()
        .chain(has_nothing_in_common)
        .chain(key_warnings)
        .chain(mappings.into_iter().flat_map(Mapping::warnings))
        .collect();
    Ok(ImportReport {
        table: database.table(table.id)?,
        added: reading.count - updated,
        updated,
        warnings,
    })
}

/// The field for each column of the file. A new one gets an id that is derived from its name, so
/// that two devices which import the same column add the same field.
fn fields_to_fill(
    plans: &[ColumnPlan],
    table: TableId,
    connection: &Connection,
) -> Result<Vec<Field>> {
    let mut used_ids = column_ids(connection, table)?;
    let mut fields = Vec::new();
    for plan in plans {
        if let Some(existing) = &plan.target {
            fields.push(existing.clone());
            continue;
        }
        let mut field = plan.new_field();
        for attempt in 0.. {
            field.id = FieldId::derived(
                table,
                &format!("imported {attempt} {}", field.name.to_lowercase()),
            );
            // A deleted field's id would bring back its cells.
            if !used_ids.contains(&field.id) && !has_retired_cells(connection, table, field.id)? {
                break;
            }
        }
        used_ids.push(field.id);
        fields.push(field);
    }
    Ok(fields)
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
        let cell = plan.cell_in(row);
        let stored = crate::links::adopt(field, targets.as_ref(), &cell, plan.format)?;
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
            // The file's reader reports these.
            Some(Problem::Misfit) if undecodable::is_in(&row.cells[index]) => {}
            Some(Problem::Misfit | Problem::Incomparable) => {
                mapping.misfits.note_value(row.line, &row.cells[index])
            }
            Some(Problem::Missing) => mapping.rule_breakers.note(row.line),
            Some(_) => mapping.rule_breakers.note_value(row.line, &row.cells[index]),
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
