//! Prints what an import has done, and each warning with the flag that addresses it.

use std::io::{self, Write};

use anyhow::Result;
use kartei_core::{ImportReport, Warning};

use crate::output::{format_record_count, printable};
use crate::tell;

pub(super) fn print(reports: &[ImportReport]) -> Result<()> {
    for report in reports {
        let table_prefix =
            if reports.len() > 1 { format!("{}: ", report.table.name) } else { String::new() };
        for warning in &report.warnings {
            tell(format_args!("warning: {table_prefix}{warning}{}", advice(warning)));
        }

        let added = format_record_count(report.added);
        let table = printable(&report.table.name);
        let mut summary = format!("Imported {added} into “{table}”");
        if report.updated > 0 {
            summary += &format!(", and updated {}", report.updated);
        }
        writeln!(io::stdout(), "{summary}.")?;
    }
    Ok(())
}

/// The sentence that follows a warning, with a space before it. Empty if no flag helps.
fn advice(warning: &Warning) -> String {
    let null_words = warning.null_words();
    if null_words.is_empty() {
        return fixed_advice(warning).to_owned();
    }
    let flags: Vec<_> =
        null_words.iter().map(|word| format!("--null {}", quote_for_shell(word))).collect();
    format!(" Use {} to read that as blank.", flags.join(" "))
}

/// The advice that depends only on the kind of warning.
fn fixed_advice(warning: &Warning) -> &'static str {
    match warning {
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
        Warning::UnclearOrientation { is_by_columns: false } => " Use --by-columns if they are.",
        Warning::UnclearOrientation { is_by_columns: true } => {
            " Use --by-columns=false if they are."
        }
        Warning::ShortYearsFirst { .. } => " Use --date-order dmy or mdy if they come last.",
        Warning::NumbersInText { .. } => " Use --type if the column is text.",
        Warning::LongRows(_) => " Use --row-names if it is the first column that has no name.",
        Warning::CoverSheet(_) => " Use --sheet if that is wrong.",
        Warning::Totals { .. } => " Use --skip-totals to leave it out.",
        Warning::Units { .. } => " Use --skip-units to leave it out.",
        _ => "",
    }
}

/// Quotes a `--null` word if it contains a character that a shell would interpret.
fn quote_for_shell(word: &str) -> String {
    if word.contains(['\\', '#', '<', '(']) { format!("'{word}'") } else { word.to_owned() }
}
