use std::path::PathBuf;

use anyhow::{Result, anyhow};
use clap::Args;
use kartei_core::{Database, Export, ExportFormat, Monitor, Table, write_export};

use crate::output::{records, say};
use crate::progress;
use crate::query::Selector;

#[derive(Args)]
pub(crate) struct Arguments {
    table: String,
    /// The file to write: .csv, .tsv, .xlsx, .json, .jsonl or .xml
    #[arg(value_parser = parse_target)]
    out: (PathBuf, ExportFormat),
    #[command(flatten)]
    selector: Selector,
    /// In CSV and TSV, put no ' before text that a spreadsheet would run as a formula
    #[arg(long)]
    raw: bool,
}

pub(crate) async fn run(database: &Database, arguments: Arguments) -> Result<()> {
    let (table, (path, format)) = (database.table_named(&arguments.table)?, arguments.out);
    let selection =
        database.select(table.id, arguments.selector.query(&table)?, Monitor::default()).await?;
    let rows = arguments.selector.page(&selection.rows).to_vec().into();
    let export = Export { table: Table::clone(&table), rows, format, is_raw: arguments.raw };
    write_export(&database.reader(), &export, &path, &progress::monitor("Exporting"))?;
    say(&format!("Exported {} to “{}”.", records(export.rows.len() as u64), path.display()))
}

fn parse_target(text: &str) -> Result<(PathBuf, ExportFormat)> {
    let format = ExportFormat::of_path(text.as_ref());
    Ok((
        text.into(),
        format.ok_or_else(|| {
            anyhow!("expected a name that ends in .csv, .tsv, .xlsx, .json, .jsonl or .xml")
        })?,
    ))
}
