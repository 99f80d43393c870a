//! The preview that comes before an import.

mod columns;
mod dialog;
mod doubts;
mod settings;
mod sheets;
mod target;

pub(crate) use dialog::{ImportChoice, ImportDialog};
use kartei_core::{ImportReport, Notation, Warning};
use kartei_mvvm::Toast;
pub(crate) use settings::first_options;

/// What an import has done.
pub(crate) fn headline(reports: &[ImportReport], notation: Notation) -> String {
    let records = |count: fn(&ImportReport) -> u64| reports.iter().map(count).sum::<u64>() as usize;
    let (added, updated) = (
        notation.counted(records(|report| report.added), "record"),
        records(|report| report.updated),
    );
    match reports {
        [only] if updated > 0 => format!(
            "Added {added} to “{}” and updated {}",
            only.table.name,
            notation.counted(updated, "record")
        ),
        [only] => format!("Imported {added} into “{}”", only.table.name),
        _ => format!("Imported {added} into {}", notation.counted(reports.len(), "table")),
    }
}

/// The same, with all that it had to guess, left out or flagged.
pub(crate) fn summary(reports: &[ImportReport], notation: Notation) -> Toast {
    let message = headline(reports, notation);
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
