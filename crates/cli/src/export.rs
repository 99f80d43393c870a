//! `export`: writes the records of a table to a file.

use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::Args;
use kartei_core::{Database, Export, ExportFormat, Monitor, Table, write_export};

use crate::output::{format_record_count, say};
use crate::progress;
use crate::query::Selector;

#[derive(Args)]
pub(crate) struct Arguments {
    table: String,
    /// The file to write: .csv, .tsv, .xlsx, .json, .jsonl or .xml
    #[arg(value_parser = OutputFile::parse)]
    out: OutputFile,
    #[command(flatten)]
    selector: Selector,
    /// In CSV and TSV, put no ' before text that a spreadsheet would run as a formula
    #[arg(long)]
    raw: bool,
}

/// A path, and the export format that its extension selects.
#[derive(Clone)]
struct OutputFile {
    path: PathBuf,
    format: ExportFormat,
}

impl OutputFile {
    fn parse(text: &str) -> Result<Self> {
        let path = PathBuf::from(text);
        let Some(format) = ExportFormat::of_path(&path) else {
            bail!("expected a name that ends in .csv, .tsv, .xlsx, .json, .jsonl or .xml");
        };
        Ok(Self { path, format })
    }
}

pub(crate) async fn run(database: &Database, arguments: Arguments) -> Result<()> {
    let table = database.table_named(&arguments.table)?;
    let query = arguments.selector.query(&table)?;
    let selection = database.select(table.id, query, Monitor::default()).await?;
    let rows = arguments.selector.page(&selection.rows).to_vec();
    let count = format_record_count(rows.len() as u64);

    let OutputFile { path, format } = arguments.out;
    let export =
        Export { table: Table::clone(&table), rows: rows.into(), format, is_raw: arguments.raw };
    write_export(&database.reader(), &export, &path, &progress::monitor("Exporting"))?;
    say(&format!("Exported {count} to “{}”.", path.display()))
}
