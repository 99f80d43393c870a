//! `import`: creates tables from a file, or adds the file's records to a table.
//!
//! This file has the flags, and turns them into an import job for core.
//!
//! - `columns` has the flags for single columns, which need a first pass through the file.
//! - `report` prints what was imported, and each warning with the flag that addresses it.

mod columns;
mod report;

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::{Args, ValueEnum};
use kartei_core::{
    Catalogue, Database, DateOrder, DecimalMark, Destination, Import, ImportJob, ImportOptions,
    ImportReport, ImportSource, Monitor,
};

use self::columns::ColumnArguments;
use crate::{progress, with_database};

#[derive(Args)]
pub(crate) struct Arguments {
    /// The database, which is created if it is missing
    #[arg(value_name = "DB")]
    database: PathBuf,
    /// Delimited text, a workbook, JSON, XML, a web page or an SQLite database; also in gzip or zip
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
    /// A sheet, a list within JSON or XML, a database's table or an archive's file [default: the likeliest]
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
    decimal_mark: Option<DecimalMarkArgument>,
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
    date_order: Option<DateOrderArgument>,
    /// Read cells with exactly this text as blank; may be repeated
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    null: Vec<String>,
    #[command(flatten)]
    columns: ColumnArguments,
}

#[derive(Clone, Copy, ValueEnum)]
enum DateOrderArgument {
    Dmy,
    Mdy,
    Ymd,
}

#[derive(Clone, Copy, ValueEnum)]
enum DecimalMarkArgument {
    Point,
    Comma,
}

impl From<DateOrderArgument> for DateOrder {
    fn from(argument: DateOrderArgument) -> Self {
        match argument {
            DateOrderArgument::Dmy => Self::DayFirst,
            DateOrderArgument::Mdy => Self::MonthFirst,
            DateOrderArgument::Ymd => Self::YearFirst,
        }
    }
}

impl From<DecimalMarkArgument> for DecimalMark {
    fn from(argument: DecimalMarkArgument) -> Self {
        match argument {
            DecimalMarkArgument::Point => Self::Point,
            DecimalMarkArgument::Comma => Self::Comma,
        }
    }
}

pub(crate) async fn run(arguments: Arguments) -> Result<()> {
    let source = ImportSource::file(&arguments.file);
    let import = Import::prepare(source, arguments.options(), Monitor::default()).await?;
    let reports = if arguments.database.exists() {
        into_existing_database(&arguments, import).await?
    } else {
        into_new_database(&arguments, import).await?
    };
    report::print(&reports)
}

async fn into_existing_database(
    arguments: &Arguments,
    import: Import,
) -> Result<Vec<ImportReport>> {
    let run_job = async |database: &Database| {
        let job = arguments.job(import, Some(database)).await?;
        Ok(job.run(database, progress::monitor("Importing")).await?)
    };
    with_database(&arguments.database, run_job).await
}

async fn into_new_database(arguments: &Arguments, import: Import) -> Result<Vec<ImportReport>> {
    let job = arguments.job(import, None).await?;
    let monitor = progress::monitor("Importing");
    let (database, reports) = job.run_in_new_database(&arguments.database, monitor).await?;
    database.close().await?;
    Ok(reports)
}

impl Arguments {
    fn options(&self) -> ImportOptions {
        ImportOptions {
            all_text: self.all_text,
            no_header: self.no_header,
            encoding: self.encoding.clone(),
            delimiter: self.delimiter,
            date_order: self.date_order.map(DateOrder::from),
            decimal_mark: self.decimal_mark.map(DecimalMark::from),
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
            columns: BTreeMap::new(),
        }
    }

    /// Builds the import job. `database` is None if the import will create the database.
    async fn job(&self, import: Import, database: Option<&Database>) -> Result<ImportJob> {
        let wants_one_table =
            self.sheet.is_some() || self.table.is_some() || self.append || self.key.is_some();
        // An archive or an SQLite database is imported whole, unless a flag implies a single table.
        if self.all_sheets || (import.detected().is_collection && !wants_one_table) {
            self.job_for_all_sheets(import, database).await
        } else {
            self.job_for_one_table(import, database).await
        }
    }

    async fn job_for_all_sheets(
        &self,
        import: Import,
        database: Option<&Database>,
    ) -> Result<ImportJob> {
        let mut sheets = import.each_sheet(|_| self.options());
        if self.columns.are_given() {
            sheets = self.columns.apply(sheets, database, None).await?;
        }
        let first = sheets.remove(0);
        Ok(first.together_with(sheets))
    }

    async fn job_for_one_table(
        &self,
        import: Import,
        database: Option<&Database>,
    ) -> Result<ImportJob> {
        let mut import = self.choose_sheet_by_table_name(import)?;
        let name = self.table_name(&import);
        let catalogue = database.map(Database::catalogue).unwrap_or_default();
        let destination = self.destination(&name, &catalogue)?;

        if self.columns.are_given() {
            let into = catalogue.table_named(name.trim()).ok().map(|table| &**table);
            let mut imports = self.columns.apply(vec![import], database, into).await?;
            import = imports.remove(0);
        }
        Ok(import.to(destination))
    }

    /// In an archive or an SQLite database, `--table` without `--sheet` also picks the file or
    /// table of that name, if there is one.
    fn choose_sheet_by_table_name(&self, import: Import) -> Result<Import> {
        let detected = import.detected();
        let names_a_sheet = self.table.as_ref().is_some_and(|name| detected.sheets.contains(name));
        if detected.is_collection && self.sheet.is_none() && names_a_sheet {
            let options = ImportOptions { sheet: self.table.clone(), ..self.options() };
            return Ok(import.with_options(options)?);
        }
        Ok(import)
    }

    /// Returns the name of the table to create or add to.
    fn table_name(&self, import: &Import) -> String {
        if let Some(name) = &self.table {
            return name.clone();
        }
        let detected = import.detected();
        match detected.sheet {
            Some(sheet) if detected.is_collection => sheet,
            _ => import.name().to_owned(),
        }
    }

    fn destination(&self, name: &str, catalogue: &Catalogue) -> Result<Destination> {
        let Ok(table) = catalogue.table_named(name.trim()) else {
            return Ok(Destination::NewTable(name.to_owned()));
        };
        match &self.key {
            Some(key) => {
                Ok(Destination::Update { table: table.id, key: table.field_named(key)?.id })
            }
            None if self.append => Ok(Destination::Append(table.id)),
            None => bail!(
                "There already is a table “{}”. Use --append or --key to add to it, or --table for another name.",
                table.name
            ),
        }
    }
}

fn parse_delimiter(text: &str) -> Result<u8> {
    match text.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        &[delimiter] if !b"\"\r\n".contains(&delimiter) => Ok(delimiter),
        _ => bail!("expected one ASCII character other than a quote or line break, or \"tab\""),
    }
}
