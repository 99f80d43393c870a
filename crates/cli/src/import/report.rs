//! What an import has done, with the flag that decides each of its guesses.

use std::borrow::Cow;
use std::io::{self, Write};

use anyhow::Result;
use kartei_core::{ImportReport, Warning};

use crate::output::{printable, records};
use crate::tell;

pub(super) fn print(reports: &[ImportReport]) -> Result<()> {
    for report in reports {
        let table =
            if reports.len() > 1 { format!("{}: ", report.table.name) } else { String::new() };
        for warning in &report.warnings {
            tell(format_args!("warning: {table}{warning}{}", remedy(warning)));
        }
        let updated = if report.updated > 0 {
            format!(", and updated {}", report.updated)
        } else {
            String::new()
        };
        let (added, name) = (records(report.added), printable(&report.table.name));
        writeln!(io::stdout(), "Imported {added} into “{name}”{updated}.")?;
    }
    Ok(())
}

fn remedy(warning: &Warning) -> Cow<'static, str> {
    let flags: Vec<_> =
        warning.null_words().iter().map(|word| format!("--null {}", for_a_shell(word))).collect();
    if !flags.is_empty() {
        return format!(" Use {} to read that as blank.", flags.join(" ")).into();
    }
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
        Warning::UnclearOrientation { is_by_columns: false } => " Use --by-columns if they are.",
        Warning::UnclearOrientation { .. } => " Use --by-columns=false if they are.",
        Warning::ShortYearsFirst { .. } => " Use --date-order dmy or mdy if they come last.",
        Warning::NumbersInText { .. } => " Use --type if the column is text.",
        Warning::LongRows(_) => " Use --row-names if it is the first column that has no name.",
        Warning::CoverSheet(_) => " Use --sheet if that is wrong.",
        Warning::Totals { .. } => " Use --skip-totals to leave it out.",
        Warning::Units { .. } => " Use --skip-units to leave it out.",
        _ => "",
    };
    remedy.into()
}

fn for_a_shell(word: &str) -> String {
    if word.contains(['\\', '#', '<', '(']) { format!("'{word}'") } else { word.to_owned() }
}
