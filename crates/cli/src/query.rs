use std::io::{self, Write};

use anyhow::Result;
use clap::Args;
use kartei_core::{Database, Monitor, Query, Selection, Table, Value};

use crate::expression::{Expression, sort_key};
use crate::output::Format;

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

// Which records, in which order. A doc comment would become help.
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
    let group = arguments.group.as_deref().map(|key| sort_key(key, &table)).transpose()?;
    query.group = group.map(|group| {
        query.sort.iter().copied().find(|key| key.field == group.field).unwrap_or(group)
    });
    let group =
        query.group.and_then(|key| table.fields.iter().position(|field| field.id == key.field));
    let selection = database.select(table.id, query, Monitor::default()).await?;
    match group {
        _ if arguments.count => {
            let count = if group.is_some() {
                arguments.selector.page(&selection.groups).len()
            } else {
                arguments.selector.page(&selection.rows).len()
            };
            Ok(writeln!(io::stdout(), "{count}")?)
        }
        Some(column) => print_groups(database, &table, column, &selection, &arguments),
        None => print_records(database, &table, &selection, &arguments),
    }
}

impl Selector {
    pub(crate) fn query(&self, table: &Table) -> Result<Query> {
        let sort: Vec<_> =
            self.sort.iter().map(|key| sort_key(key, table)).collect::<Result<_>>()?;
        Ok(Query {
            conditions: self
                .conditions
                .iter()
                .map(|expression| expression.condition(table))
                .collect::<Result<_>>()?,
            only_flagged: self.flagged,
            search: self.search.clone().unwrap_or_default(),
            sort,
            ..Query::default()
        })
    }

    pub(crate) fn page<'a, T>(&self, all: &'a [T]) -> &'a [T] {
        let rest = all.get(self.offset..).unwrap_or_default();
        self.limit.and_then(|limit| rest.get(..limit)).unwrap_or(rest)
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
            printer.write(&table.values(&record).collect::<Vec<_>>())?;
        }
    }
    Ok(printer.finish()?)
}

fn print_groups(
    database: &Database,
    table: &Table,
    column: usize,
    selection: &Selection,
    arguments: &Arguments,
) -> Result<()> {
    let name = table.fields[column].name.clone();
    let count = if name.eq_ignore_ascii_case("count") { "count 2" } else { "count" };
    let mut printer = arguments.format.printer(&[name, count.to_owned()])?;
    for groups in arguments.selector.page(&selection.groups).chunks(RECORDS_PER_READ) {
        let rows: Vec<_> = groups.iter().map(|group| selection.rows[group.range.start]).collect();
        for (group, record) in groups.iter().zip(database.reader().records(table, &rows)?) {
            let value = table.fields[column].format.read(record.cell(column));
            printer.write(&[value, Value::Number(group.range.len().into())])?;
        }
    }
    Ok(printer.finish()?)
}
