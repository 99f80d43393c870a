//! The commands that change records, and take changes back.

use anyhow::{Result, anyhow};
use clap::Args;
use kartei_core::{Database, Edit, Field, Monitor, Origin, Query, RowId, Step, Table, query};

use crate::expression::Expression;
use crate::output::{records, say};
use crate::tell;

#[derive(Args)]
pub(crate) struct Matching {
    table: String,
    /// FIELD OP VALUE, as in query; may be repeated
    #[arg(long = "where", value_name = "EXPR", required = true, value_parser = Expression::parse)]
    conditions: Vec<Expression>,
}

#[derive(Args)]
pub(crate) struct SetArguments {
    #[command(flatten)]
    matching: Matching,
    /// An empty VALUE blanks the cell
    #[arg(value_name = "FIELD=VALUE", required = true, value_parser = parse_assignment)]
    assignments: Vec<String>,
}

pub(crate) async fn set(database: &Database, arguments: SetArguments) -> Result<()> {
    let table = database.table_named(&arguments.matching.table)?;
    let assignments = arguments.assignments.iter().map(|text| assignment(text, &table));
    let assignments = assignments.collect::<Result<Vec<_>>>()?;
    let rows = arguments.matching.rows(database, &table).await?;
    let texts = assignments.iter().map(|&(field, text)| (field.id, text.to_owned())).collect();
    let edit = Edit::FillCells { table: table.id, rows: rows.clone(), texts };
    database.write(Origin::CommandLine, edit).await?;
    if let Some(&row) = rows.first() {
        let record = database.reader().record(&table, row)?;
        for (field, text) in assignments {
            if !field.fits(field.format.read(record.cell(table.position(field.id)?))) {
                let (expected, name) = (field.kind().example(), &field.name);
                tell(format_args!(
                    "warning: “{text}” is not {expected}; it is kept in “{name}” and flagged."
                ));
            }
        }
    }
    say(&format!("Updated {}.", records(rows.len() as u64)))
}

pub(crate) async fn delete(database: &Database, matching: Matching) -> Result<()> {
    let table = database.table_named(&matching.table)?;
    let rows = matching.rows(database, &table).await?;
    let (count, orphans) =
        (records(rows.len() as u64), query::left_dangling(&database.reader(), table.id, &rows)?);
    database.write(Origin::CommandLine, Edit::DeleteRecords { table: table.id, rows }).await?;
    for orphans in orphans {
        let (count, field) =
            (records(orphans.rows.len() as u64), orphans.table.field(orphans.field)?);
        let (field, table) = (&field.name, &orphans.table.name);
        tell(format_args!(
            "warning: “{field}” now leads nowhere in {count} of “{table}”, and is flagged."
        ));
    }
    say(&format!("Deleted {count}."))
}

pub(crate) async fn step(database: &Database, step: Step) -> Result<()> {
    let action = database.step(step).await?;
    say(&format!("{}: {action}.", if step == Step::Undo { "Undone" } else { "Redone" }))
}

impl Matching {
    async fn rows(&self, database: &Database, table: &Table) -> Result<Vec<RowId>> {
        let conditions = self.conditions.iter().map(|expression| expression.condition(table));
        let query = Query::matching(conditions.collect::<Result<Vec<_>>>()?);
        Ok(database.select(table.id, query, Monitor::default()).await?.rows.to_vec())
    }
}

/// Splits at the first `=` that ends the name of a field.
fn assignment<'a>(text: &'a str, table: &'a Table) -> Result<(&'a Field, &'a str)> {
    let splits: Vec<_> =
        text.match_indices('=').map(|(at, _)| (text[..at].trim(), &text[at + 1..])).collect();
    let (name, value) =
        splits.iter().find(|(name, _)| table.field_named(name).is_ok()).unwrap_or(&splits[0]);
    Ok((table.field_named(name)?, value))
}

fn parse_assignment(text: &str) -> Result<String> {
    text.contains('=').then(|| text.to_owned()).ok_or_else(|| anyhow!("expected FIELD=VALUE"))
}
