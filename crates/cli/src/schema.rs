//! `schema`: lists the tables, with their fields and how many records they have.

use std::io::{self, Write};
use std::sync::Arc;

use anyhow::Result;
use clap::{Args, ValueEnum};
use kartei_core::{Database, Field, Monitor, Query, Table};
use serde_json::json;
use unicode_width::UnicodeWidthStr;

use crate::output::{format_record_count, printable};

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

struct CountedTable {
    table: Arc<Table>,
    record_count: usize,
}

pub(crate) async fn run(database: &Database, arguments: Arguments) -> Result<()> {
    let mut tables = Vec::new();
    for table in database.catalogue().tables.clone() {
        let all_records = database.select(table.id, Query::default(), Monitor::default()).await?;
        tables.push(CountedTable { table, record_count: all_records.total });
    }

    let text = match arguments.format {
        Format::Table if tables.is_empty() => "No tables.\n".to_owned(),
        Format::Table => tables.iter().map(CountedTable::to_text).collect::<Vec<_>>().join("\n"),
        Format::Json => {
            let tables: Vec<_> = tables.iter().map(CountedTable::to_json).collect();
            format!("{:#}\n", json!({ "tables": tables }))
        }
    };
    Ok(io::stdout().write_all(text.as_bytes())?)
}

impl CountedTable {
    /// A heading, and a line for each field with the types aligned.
    fn to_text(&self) -> String {
        let Self { table, record_count } = self;
        let names: Vec<_> = table.fields.iter().map(|field| printable(&field.name)).collect();
        let widest = names.iter().map(|name| name.width()).max().unwrap_or(0);

        let mut text =
            format!("{} ({})\n", printable(&table.name), format_record_count(*record_count as u64));
        for (name, field) in names.iter().zip(&table.fields) {
            let padding = " ".repeat(widest - name.width());
            text += &format!("  {name}{padding}  {}\n", field.kind().name());
        }
        text
    }

    fn to_json(&self) -> serde_json::Value {
        let field_to_json = |field: &Field| json!({ "name": field.name, "type": field.kind() });
        let fields: Vec<_> = self.table.fields.iter().map(field_to_json).collect();
        json!({ "name": self.table.name, "records": self.record_count, "fields": fields })
    }
}
