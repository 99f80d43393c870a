use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use kartei_core::{Database, Monitor, Query, Selection, Table, Value};

use crate::expression::{Expression, sort_key};
use crate::output::{Format, Printer};

const RECORDS_PER_READ: usize = 1_000;

#[derive(Args)]
pub(crate) struct Arguments {
    #[arg(value_name = "DB")]
    pub(crate) database: PathBuf,
    table: String,
    /// FIELD OP VALUE, with OP one of = != < <= > >= ~ (contains); may be repeated
    #[arg(long = "where", value_name = "EXPR", value_parser = Expression::parse)]
    conditions: Vec<Expression>,
    /// Only records that contain this in some field, ignoring case and accents
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    search: Option<String>,
    /// Sort by a field; may be repeated
    #[arg(long, value_name = "FIELD[:desc]")]
    sort: Vec<String>,
    /// Print each value of this field once, with its count of records
    #[arg(long, value_name = "FIELD")]
    group: Option<String>,
    /// Skip this many
    #[arg(long, value_name = "N", default_value_t = 0)]
    offset: usize,
    /// Print at most this many
    #[arg(long, value_name = "N")]
    limit: Option<usize>,
    /// Print only how many there are
    #[arg(long)]
    count: bool,
    #[arg(long, value_enum, default_value_t = Format::Table)]
    format: Format,
}

pub(crate) async fn run(database: &Database, arguments: &Arguments) -> Result<()> {
    let table = database.table_named(&arguments.table)?;
    let query = arguments.query(&table)?;
    let group =
        query.group.and_then(|key| table.fields.iter().position(|field| field.id == key.field));
    let selection = database.select(table.id, query, Monitor::default()).await?;
    match group {
        _ if arguments.count => {
            let count = if group.is_some() {
                arguments.page(&selection.groups).len()
            } else {
                arguments.page(&selection.rows).len()
            };
            Ok(writeln!(io::stdout(), "{count}")?)
        }
        Some(column) => print_groups(database, &table, column, &selection, arguments),
        None => print_records(database, &table, &selection, arguments),
    }
}

impl Arguments {
    fn query(&self, table: &Table) -> Result<Query> {
        let sort: Vec<_> =
            self.sort.iter().map(|key| sort_key(key, table)).collect::<Result<_>>()?;
        let group = self.group.as_deref().map(|key| sort_key(key, table)).transpose()?;
        Ok(Query {
            conditions: self
                .conditions
                .iter()
                .map(|expression| expression.condition(table))
                .collect::<Result<_>>()?,
            search: self.search.clone().unwrap_or_default(),
            group: group.map(|group| {
                sort.iter().copied().find(|key| key.field == group.field).unwrap_or(group)
            }),
            sort,
            ..Query::default()
        })
    }

    fn page<'a, T>(&self, all: &'a [T]) -> &'a [T] {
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
    let mut printer = Printer::new(
        arguments.format,
        table.fields.iter().map(|field| field.name.clone()).collect(),
    )?;
    for rows in arguments.page(&selection.rows).chunks(RECORDS_PER_READ) {
        for record in database.records(table, rows)? {
            printer.print(table.values(&record))?;
        }
    }
    printer.finish()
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
    let mut printer = Printer::new(arguments.format, vec![name, count.to_owned()])?;
    for groups in arguments.page(&selection.groups).chunks(RECORDS_PER_READ) {
        let rows: Vec<_> = groups.iter().map(|group| selection.rows[group.range.start]).collect();
        for (group, record) in groups.iter().zip(database.records(table, &rows)?) {
            printer.print(
                table
                    .values(&record)
                    .nth(column)
                    .into_iter()
                    .chain([Value::Number(group.range.len().into())]),
            )?;
        }
    }
    printer.finish()
}
