use std::io::{self, Write};

use anyhow::Result;
use clap::{Args, ValueEnum};
use kartei_core::{Database, Monitor, Query, Table};
use serde_json::json;
use unicode_width::UnicodeWidthStr;

use crate::output::{printable, records};

#[derive(Args)]
pub(crate) struct Arguments {
    #[arg(long, value_enum, default_value_t = Format::Table)]
    format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Table,
    Json,
}

pub(crate) async fn run(database: &Database, arguments: Arguments) -> Result<()> {
    let mut tables = Vec::new();
    for table in database.catalogue().tables.clone() {
        tables.push((
            database.select(table.id, Query::default(), Monitor::default()).await?.total,
            table,
        ));
    }
    let text = match arguments.format {
        Format::Table if tables.is_empty() => "No tables.\n".to_owned(),
        Format::Table => tables
            .iter()
            .map(|(count, table)| describe(table, *count))
            .collect::<Vec<_>>()
            .join("\n"),
        Format::Json => {
            let tables = tables.iter().map(|(count, table)| {
                let fields: Vec<_> = table
                    .fields
                    .iter()
                    .map(|field| json!({ "name": field.name, "type": field.format.kind }))
                    .collect();
                json!({ "name": table.name, "records": count, "fields": fields })
            });
            format!("{:#}\n", json!({ "tables": tables.collect::<Vec<_>>() }))
        }
    };
    Ok(io::stdout().write_all(text.as_bytes())?)
}

fn describe(table: &Table, count: usize) -> String {
    let names: Vec<_> = table.fields.iter().map(|field| printable(&field.name)).collect();
    let width = names.iter().map(|name| name.width()).max().unwrap_or(0);
    let fields = names.iter().zip(&table.fields).map(|(name, field)| {
        format!("  {name}{}  {}\n", " ".repeat(width - name.width()), field.format.kind.name())
    });
    format!(
        "{} ({})\n{}",
        printable(&table.name),
        records(count as u64),
        fields.collect::<String>()
    )
}
