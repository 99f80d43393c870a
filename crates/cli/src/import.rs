use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Result, anyhow, bail};
use clap::{Args, ValueEnum};
use kartei_core::{
    Catalogue, Database, DateOrder, DecimalMark, Destination, Import, ImportJob, ImportOptions,
    ImportReport, ImportSource, Monitor, Warning,
};

use crate::output::{printable, records};
use crate::{progress, tell, with_database};

#[derive(Args)]
pub(crate) struct Arguments {
    /// The database, which is created if it is missing
    #[arg(value_name = "DB")]
    database: PathBuf,
    /// CSV or other delimited text, xlsx, xls, ods, JSON, JSON Lines or XML
    file: PathBuf,
    /// The table's name [default: the file's, without its extension]
    #[arg(long, value_name = "NAME")]
    table: Option<String>,
    /// Add to an existing table, matching columns to fields by name
    #[arg(long, conflicts_with = "key")]
    append: bool,
    /// Update the records that match in this field, and add the rest
    #[arg(long, value_name = "FIELD")]
    key: Option<String>,
    /// A workbook's sheet, or a list within JSON or XML [default: the first, or the longest]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// Make a table of each sheet that is not hidden
    #[arg(long, conflicts_with_all = ["sheet", "table", "append", "key"])]
    all_sheets: bool,
    /// The line on which the table starts [default: detected]
    #[arg(long, value_name = "N")]
    first_line: Option<u64>,
    /// Whether the header lacks a name for the first column, as R writes it [default: detected]
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    row_names: Option<bool>,
    /// Whether \" is a quotation mark within a quoted cell [default: detected]
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    backslash_escapes: Option<bool>,
    /// Whether the outermost keys of JSON are columns, as pandas writes them [default: detected]
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    by_columns: Option<bool>,
    /// Leave out the first record if it looks like a row of units
    #[arg(long)]
    skip_units: bool,
    /// Leave out the last record if it looks like a row of totals
    #[arg(long)]
    skip_totals: bool,
    /// Spell out bytes that cannot be decoded, and flag their cells
    #[arg(long)]
    keep_bad_bytes: bool,
    /// Keep the ' and the ="…" that guard text against spreadsheets
    #[arg(long)]
    raw: bool,
    /// Whether 1,234 is a thousand or a fraction [default: detected]
    #[arg(long)]
    decimal_mark: Option<Mark>,
    /// Make every field text
    #[arg(long)]
    all_text: bool,
    /// The first row is a record too
    #[arg(long)]
    no_header: bool,
    /// Such as utf-8, windows-1252 or cp850 [default: detected]
    #[arg(long, value_name = "LABEL")]
    encoding: Option<String>,
    /// One ASCII character, or "tab" [default: detected]
    #[arg(long, value_name = "CHAR", value_parser = parse_delimiter)]
    delimiter: Option<u8>,
    /// Whether the day, the month or the year comes first in 03/04/05 [default: detected]
    #[arg(long)]
    date_order: Option<Order>,
    /// Read cells with exactly this text as blank; may be repeated
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    null: Vec<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Order {
    Dmy,
    Mdy,
    Ymd,
}

#[derive(Clone, Copy, ValueEnum)]
enum Mark {
    Point,
    Comma,
}

pub(crate) async fn run(arguments: Arguments) -> Result<()> {
    let source = ImportSource::file(&arguments.file);
    let import = Import::prepare(source, arguments.options(), Monitor::default()).await?;
    let monitor = progress::monitor("Importing");
    let reports = if arguments.database.exists() {
        let run = async |database: &Database| {
            Ok(arguments.job(import, &database.catalogue())?.run(database, monitor).await?)
        };
        with_database(&arguments.database, run).await?
    } else {
        let job = arguments.job(import, &Catalogue::default())?;
        let (database, reports) = job.run_in_new_database(&arguments.database, monitor).await?;
        database.close().await?;
        reports
    };
    reports.iter().try_for_each(print)
}

impl Arguments {
    fn options(&self) -> ImportOptions {
        ImportOptions {
            all_text: self.all_text,
            no_header: self.no_header,
            encoding: self.encoding.clone(),
            delimiter: self.delimiter,
            date_order: self.date_order.map(|order| match order {
                Order::Dmy => DateOrder::DayFirst,
                Order::Mdy => DateOrder::MonthFirst,
                Order::Ymd => DateOrder::YearFirst,
            }),
            decimal_mark: self.decimal_mark.map(|mark| match mark {
                Mark::Point => DecimalMark::Point,
                Mark::Comma => DecimalMark::Comma,
            }),
            nulls: self.null.clone(),
            sheet: self.sheet.clone(),
            first_line: self.first_line,
            keeps_guards: self.raw,
            has_row_names: self.row_names,
            has_backslash_escapes: self.backslash_escapes,
            is_by_columns: self.by_columns,
            skips_units: self.skip_units,
            skips_totals: self.skip_totals,
            keeps_bad_bytes: self.keep_bad_bytes,
            columns: Default::default(),
        }
    }

    fn job(&self, import: Import, catalogue: &Catalogue) -> Result<ImportJob> {
        if self.all_sheets {
            return Ok(import.all_sheets(|_| self.options()));
        }
        let name = self.table.clone().unwrap_or_else(|| import.name().to_owned());
        Ok(import.to(match (catalogue.table_named(name.trim()), &self.key) {
            (Err(_no_such_table), _) => Destination::NewTable(name),
            (Ok(table), Some(key)) => {
                Destination::Update { table: table.id, key: table.field_named(key)?.id }
            }
            (Ok(table), None) if self.append => Destination::Append(table.id),
            (Ok(table), None) => bail!(
                "There already is a table “{}”. Use --append or --key to add to it, or --table for another name.",
                table.name
),
}))
    }
}

fn print(report: &ImportReport) -> Result<()> {
    for warning in &report.warnings {
        let remedy = match warning {
            Warning::AmbiguousDates { .. } | Warning::AssumedDateOrder { .. } => {
                " Use --date-order dmy or --date-order mdy to read them as dates, or ymd if the year comes first."
            }
            Warning::ShortYears { .. } => " Use --date-order ymd if they come first.",
            Warning::GuessedEncoding(_) => " Use --encoding if that is wrong.",
            Warning::AmbiguousNumbers { .. } => " Use --decimal-mark if that is wrong.",
            Warning::DoubtfulHeader { .. } => " Use --no-header if it is one.",
            Warning::Title { .. } | Warning::Notes(_) => " Use --first-line if that is wrong.",
            Warning::OtherSheets(_) => " Use --sheet or --all-sheets.",
            Warning::Unguarded(_) | Warning::Unwrapped(_) => " Use --raw to keep it.",
            Warning::RowNames { .. } => " Use --row-names=false if that is wrong.",
            Warning::BackslashEscapes(_) => " Use --backslash-escapes=false if that is wrong.",
            Warning::UnclearOrientation => " Use --by-columns if they are.",
            Warning::CoverSheet(_) => " Use --sheet if that is wrong.",
            Warning::Totals { .. } => " Use --skip-totals to leave it out.",
            Warning::Units { .. } => " Use --skip-units to leave it out.",
            _ => "",
        };
        tell(format_args!("warning: {warning}{remedy}"));
    }
    let updated = if report.updated > 0 {
        format!(", and updated {}", report.updated)
    } else {
        String::new()
    };
    Ok(writeln!(
        io::stdout(),
        "Imported {} into “{}”{updated}.",
        records(report.added),
        printable(&report.table.name)
    )?)
}

fn parse_delimiter(text: &str) -> Result<u8> {
    match text.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        &[delimiter] if !b"\"\r\n".contains(&delimiter) => Ok(delimiter),
        _ => Err(anyhow!(
            "expected one ASCII character other than a quote or line break, or \"tab\""
        )),
    }
}
