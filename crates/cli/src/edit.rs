//! The commands that change records and fields, and take changes back.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Result, anyhow};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use kartei_core::{
    CellEdit, Condition, Database, FieldId, FieldType, Monitor, Operator, Origin, Query, RowId,
    Step, Table,
};

use crate::expression::Expression;
use crate::output::{printable, records};
use crate::tell;

#[derive(Args)]
pub(crate) struct Matching {
    #[arg(value_name = "DB")]
    pub(crate) database: PathBuf,
    table: String,
    /// FIELD OP VALUE, as in query; may be repeated
    #[arg(long = "where", value_name = "EXPR", required = true, value_parser = Expression::parse)]
    conditions: Vec<Expression>,
}

#[derive(Args)]
pub(crate) struct SetArguments {
    #[command(flatten)]
    pub(crate) matching: Matching,
    /// An empty VALUE blanks the cell
    #[arg(value_name = "FIELD=VALUE", required = true, value_parser = parse_assignment)]
    assignments: Vec<String>,
}

#[derive(Args)]
pub(crate) struct FieldArguments {
    #[arg(value_name = "DB")]
    pub(crate) database: PathBuf,
    table: String,
    field: String,
    /// No value is lost: those that do not fit are kept and flagged
    #[arg(long = "type", value_name = "TYPE", value_parser = field_type())]
    kind: FieldType,
}

#[derive(Args)]
pub(crate) struct StepArguments {
    #[arg(value_name = "DB")]
    pub(crate) database: PathBuf,
}

pub(crate) async fn set(database: &Database, arguments: &SetArguments) -> Result<()> {
    let table = database.table_named(&arguments.matching.table)?;
    let assignments = arguments
        .assignments
        .iter()
        .map(|text| assignment(text, &table))
        .collect::<Result<Vec<_>>>()?;
    let rows = arguments.matching.rows(database, &table).await?;
    let cells = rows.iter().flat_map(|&row| {
        assignments.iter().map(move |&(field, text)| CellEdit { row, field, text: text.to_owned() })
    });
    database.set_cells(Origin::CommandLine, table.id, cells.collect()).await?;
    for (field, text) in assignments.into_iter().filter(|_| !rows.is_empty()) {
        let field = table.field(field)?;
        if !field.format.fits(text) {
            tell(format_args!(
                "warning: “{text}” is not {}; it is kept in “{}” and flagged.",
                field.format.kind.example(),
                field.name
            ));
        }
    }
    say(format!("Updated {}.", records(rows.len() as u64)))
}

pub(crate) async fn delete(database: &Database, matching: &Matching) -> Result<()> {
    let table = database.table_named(&matching.table)?;
    let rows = matching.rows(database, &table).await?;
    let count = records(rows.len() as u64);
    database.delete_records(Origin::CommandLine, table.id, rows).await?;
    say(format!("Deleted {count}."))
}

pub(crate) async fn field(database: &Database, arguments: &FieldArguments) -> Result<()> {
    let table = database.table_named(&arguments.table)?;
    let field = table.field_named(&arguments.field)?;
    database.retype_field(Origin::CommandLine, table.id, field.id, arguments.kind).await?;
    let flagged = find(
        database,
        &table,
        vec![Condition { field: field.id, operator: Operator::Flagged, operand: String::new() }],
    )
    .await?;
    if !flagged.is_empty() {
        tell(format_args!(
            "warning: the value does not fit in {}; it is kept as written and flagged.",
            records(flagged.len() as u64)
        ));
    }
    say(format!("“{}” is now of type {}.", field.name, arguments.kind.name()))
}

pub(crate) async fn step(database: &Database, step: Step) -> Result<()> {
    let action = database.step(step).await?;
    say(format!("{}: {action}.", if step == Step::Undo { "Undone" } else { "Redone" }))
}

impl Matching {
    async fn rows(&self, database: &Database, table: &Table) -> Result<Vec<RowId>> {
        find(
            database,
            table,
            self.conditions
                .iter()
                .map(|expression| expression.condition(table))
                .collect::<Result<_>>()?,
        )
        .await
    }
}

async fn find(
    database: &Database,
    table: &Table,
    conditions: Vec<Condition>,
) -> Result<Vec<RowId>> {
    Ok(database
        .select(table.id, Query { conditions, ..Query::default() }, Monitor::default())
        .await?
        .rows
        .to_vec())
}

/// Splits at the first `=` that ends the name of a field.
fn assignment<'a>(text: &'a str, table: &Table) -> Result<(FieldId, &'a str)> {
    let splits: Vec<_> =
        text.match_indices('=').map(|(at, _)| (text[..at].trim(), &text[at + 1..])).collect();
    let (name, value) =
        splits.iter().find(|(name, _)| table.field_named(name).is_ok()).unwrap_or(&splits[0]);
    Ok((table.field_named(name)?.id, value))
}

fn parse_assignment(text: &str) -> Result<String> {
    text.contains('=').then(|| text.to_owned()).ok_or_else(|| anyhow!("expected FIELD=VALUE"))
}

fn field_type() -> impl TypedValueParser<Value = FieldType> {
    let named = |name: String| {
        FieldType::ALL.into_iter().find(|kind| kind.name() == name).unwrap_or_default()
    };
    PossibleValuesParser::new(FieldType::ALL.map(FieldType::name)).map(named)
}

fn say(line: String) -> Result<()> {
    Ok(writeln!(io::stdout(), "{}", printable(&line))?)
}
