//! `set`, `delete`, `undo` and `redo`: the commands that change records, or revert changes.

use anyhow::{Result, bail};
use clap::Args;
use kartei_core::{Database, Edit, Field, Monitor, Origin, Query, RowId, Step, Table, query};

use crate::expression::{Expression, conditions};
use crate::output::{format_record_count, say, warn};

// The records that a command works on. Not a doc comment: clap would show it in `--help`.
#[derive(Args)]
pub(crate) struct RecordFilter {
    table: String,
    /// FIELD OP VALUE, as in query; may be repeated
    #[arg(long = "where", value_name = "EXPR", required = true, value_parser = Expression::parse)]
    conditions: Vec<Expression>,
}

#[derive(Args)]
pub(crate) struct SetArguments {
    #[command(flatten)]
    filter: RecordFilter,
    /// An empty VALUE blanks the cell
    #[arg(value_name = "FIELD=VALUE", required = true, value_parser = check_assignment)]
    assignments: Vec<String>,
}

/// A `FIELD=VALUE` argument whose field has been looked up in the table.
struct Assignment<'a> {
    field: &'a Field,
    text: &'a str,
}

pub(crate) async fn set(database: &Database, arguments: SetArguments) -> Result<()> {
    let table = database.table_named(&arguments.filter.table)?;
    let mut assignments = Vec::new();
    let mut texts = Vec::new();
    for argument in &arguments.assignments {
        let assignment = Assignment::parse(argument, &table)?;
        texts.push((assignment.field.id, assignment.text.to_owned()));
        assignments.push(assignment);
    }

    let rows = arguments.filter.rows(database, &table).await?;
    let count = format_record_count(rows.len() as u64);
    let first_row = rows.first().copied();
    database.write(Origin::CommandLine, Edit::FillCells { table: table.id, rows, texts }).await?;

    // Every record now has the same values in these fields, so checking one is enough.
    if let Some(row) = first_row {
        warn_of_misfits(database, &table, row, &assignments)?;
    }
    say(&format!("Updated {count}."))
}

pub(crate) async fn delete(database: &Database, filter: RecordFilter) -> Result<()> {
    let table = database.table_named(&filter.table)?;
    let rows = filter.rows(database, &table).await?;
    let deleted_count = format_record_count(rows.len() as u64);
    let dangling = query::left_dangling(&database.reader(), table.id, &rows)?;
    database.write(Origin::CommandLine, Edit::DeleteRecords { table: table.id, rows }).await?;

    for dependents in dangling {
        let count = format_record_count(dependents.rows.len() as u64);
        let field = &dependents.table.field(dependents.field)?.name;
        let table = &dependents.table.name;
        warn(&format!("“{field}” now leads nowhere in {count} of “{table}”, and is flagged."));
    }
    say(&format!("Deleted {deleted_count}."))
}

pub(crate) async fn undo(database: &Database, _no_arguments: ()) -> Result<()> {
    let action = database.step(Step::Undo).await?;
    say(&format!("Undone: {action}."))
}

pub(crate) async fn redo(database: &Database, _no_arguments: ()) -> Result<()> {
    let action = database.step(Step::Redo).await?;
    say(&format!("Redone: {action}."))
}

impl RecordFilter {
    async fn rows(&self, database: &Database, table: &Table) -> Result<Vec<RowId>> {
        let query = Query::matching(conditions(&self.conditions, table)?);
        let selection = database.select(table.id, query, Monitor::default()).await?;
        Ok(selection.rows.to_vec())
    }
}

impl<'a> Assignment<'a> {
    /// Parses `FIELD=VALUE`. A field name may itself contain `=`, so this splits at the first `=`
    /// that follows a valid field name.
    fn parse(argument: &'a str, table: &'a Table) -> Result<Self> {
        for (position, _) in argument.match_indices('=') {
            if let Ok(field) = table.field_named(argument[..position].trim()) {
                return Ok(Self { field, text: &argument[position + 1..] });
            }
        }
        // No split matches a field. Look up the text before the first `=`, to report that error.
        let (name, text) = argument.split_once('=').unwrap_or((argument, ""));
        Ok(Self { field: table.field_named(name.trim())?, text })
    }
}

fn check_assignment(argument: &str) -> Result<String> {
    if !argument.contains('=') {
        bail!("expected FIELD=VALUE");
    }
    Ok(argument.to_owned())
}

fn warn_of_misfits(
    database: &Database,
    table: &Table,
    row: RowId,
    assignments: &[Assignment],
) -> Result<()> {
    let record = database.reader().record(table, row)?;
    for Assignment { field, text } in assignments {
        let cell = record.cell(table.position(field.id)?);
        if !field.fits(field.format.read(cell)) {
            let expected = field.kind().example();
            let name = &field.name;
            warn(&format!("“{text}” is not {expected}; it is kept in “{name}” and flagged."));
        }
    }
    Ok(())
}
