//! `query`: prints the records of a table, their groups, or their count.

use anyhow::Result;
use clap::Args;
use kartei_core::{Database, Monitor, Query, Selection, SortKey, Table, Value};

use crate::expression::{Expression, conditions, sort_key};
use crate::output::say;
use crate::printer::Format;

/// Records are read and printed in batches, so that a large table is never in memory whole.
const RECORDS_PER_READ: usize = 1_000;

#[derive(Args)]
pub(crate) struct Arguments {
    table: String,
    #[command(flatten)]
    selector: Selector,
    /// Print each value of this field once, with its count of records
    #[arg(long, value_name = "FIELD")]
    group: Option<String>,
    /// Print only how many there are
    #[arg(long)]
    count: bool,
    #[arg(long, value_enum, default_value_t = Format::Table)]
    format: Format,
}

// Which records to select, and in which order. `export` has these arguments too. A doc comment
// would become help.
#[derive(Args)]
pub(crate) struct Selector {
    /// FIELD OP VALUE, with OP one of = != < <= > >= ~ (contains); may be repeated
    #[arg(long = "where", value_name = "EXPR", value_parser = Expression::parse)]
    conditions: Vec<Expression>,
    /// Only records that contain this in some field, ignoring case and accents
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    search: Option<String>,
    /// Only records with a value that does not fit its field or breaks a rule
    #[arg(long)]
    flagged: bool,
    /// Sort by a field; may be repeated
    #[arg(long, value_name = "FIELD[:desc]")]
    sort: Vec<String>,
    /// Skip this many
    #[arg(long, value_name = "N", default_value_t = 0)]
    offset: usize,
    /// Take at most this many
    #[arg(long, value_name = "N")]
    limit: Option<usize>,
}

pub(crate) async fn run(database: &Database, arguments: Arguments) -> Result<()> {
    let table = database.table_named(&arguments.table)?;
    let mut query = arguments.selector.query(&table)?;
    if let Some(text) = &arguments.group {
        query.group = Some(group_key(text, &query, &table)?);
    }
    let group = query.group;
    let selection = database.select(table.id, query, Monitor::default()).await?;

    if arguments.count {
        let count = match group {
            Some(_) => arguments.selector.page(&selection.groups).len(),
            None => arguments.selector.page(&selection.rows).len(),
        };
        return say(&count.to_string());
    }
    match group {
        Some(key) => {
            print_groups(database, &table, table.position(key.field)?, &selection, &arguments)
        }
        None => print_records(database, &table, &selection, &arguments),
    }
}

/// Parses `--group`. If `--sort` names the same field, the groups use that sort's direction.
fn group_key(text: &str, query: &Query, table: &Table) -> Result<SortKey> {
    let key = sort_key(text, table)?;
    let sort_by_same_field = query.sort.iter().find(|sort| sort.field == key.field);
    Ok(sort_by_same_field.copied().unwrap_or(key))
}

impl Selector {
    pub(crate) fn query(&self, table: &Table) -> Result<Query> {
        let sort = self.sort.iter().map(|text| sort_key(text, table)).collect::<Result<_>>()?;
        Ok(Query {
            conditions: conditions(&self.conditions, table)?,
            only_flagged: self.flagged,
            search: self.search.clone().unwrap_or_default(),
            sort,
            ..Query::default()
        })
    }

    /// The part of the rows or groups that `--offset` and `--limit` ask for.
    pub(crate) fn page<'a, T>(&self, all: &'a [T]) -> &'a [T] {
        let rest = all.get(self.offset..).unwrap_or_default();
        match self.limit {
            Some(limit) if limit < rest.len() => &rest[..limit],
            _ => rest,
        }
    }
}

fn print_records(
    database: &Database,
    table: &Table,
    selection: &Selection,
    arguments: &Arguments,
) -> Result<()> {
    let names: Vec<_> = table.fields.iter().map(|field| field.name.clone()).collect();
    let mut printer = arguments.format.printer(&names)?;
    for rows in arguments.selector.page(&selection.rows).chunks(RECORDS_PER_READ) {
        for record in database.reader().records(table, rows)? {
            let values: Vec<_> = table.values(&record).collect();
            printer.write(&values)?;
        }
    }
    Ok(printer.finish()?)
}

/// Prints each value of the field at position `column`, with its count of records.
fn print_groups(
    database: &Database,
    table: &Table,
    column: usize,
    selection: &Selection,
    arguments: &Arguments,
) -> Result<()> {
    let field = &table.fields[column];
    // The two columns need different names, since the names become keys in JSON output.
    let count_name = if field.name.eq_ignore_ascii_case("count") { "count 2" } else { "count" };
    let mut printer = arguments.format.printer(&[field.name.clone(), count_name.to_owned()])?;

    for groups in arguments.selector.page(&selection.groups).chunks(RECORDS_PER_READ) {
        let first_rows: Vec<_> =
            groups.iter().map(|group| selection.rows[group.range.start]).collect();
        let first_records = database.reader().records(table, &first_rows)?;
        for (group, record) in groups.iter().zip(first_records) {
            let value = field.format.read(record.cell(column));
            let count = Value::Number(group.range.len().into());
            printer.write(&[value, count])?;
        }
    }
    Ok(printer.finish()?)
}
