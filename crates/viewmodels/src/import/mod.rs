//! The preview that comes before an import.

mod columns;
mod dialog;
mod settings;
mod target;

pub(crate) use dialog::ImportDialog;
use kartei_core::{ImportReport, Warning};
use kartei_mvvm::Toast;

use crate::words::counted;

/// What an import has done.
pub(crate) fn headline(reports: &[ImportReport]) -> String {
    let records = |count: fn(&ImportReport) -> u64| reports.iter().map(count).sum::<u64>() as usize;
    let (added, updated) =
        (counted(records(|report| report.added), "record"), records(|report| report.updated));
    match reports {
        [only] if updated > 0 => format!(
            "Added {added} to “{}” and updated {}",
            only.table.name,
            counted(updated, "record")
        ),
        [only] => format!("Imported {added} into “{}”", only.table.name),
        _ => format!("Imported {added} into {}", counted(reports.len(), "table")),
    }
}

/// The same, with all that it had to guess, left out or flagged.
pub(crate) fn summary(reports: &[ImportReport]) -> Toast {
    let message = headline(reports);
    let remarks = reports.iter().flat_map(|report| {
        let table =
            if reports.len() > 1 { format!("{}: ", report.table.name) } else { String::new() };
        report.warnings.iter().map(move |warning| match warning {
            Warning::AmbiguousDates { .. } => {
                format!("{table}{warning} Edit the field to make dates of them.")
            }
            _ => format!("{table}{warning}"),
        })
    });
    let remarks: Vec<_> = remarks.collect();
    if remarks.is_empty() { Toast::info(message) } else { Toast::warning(message).details(remarks) }
}
