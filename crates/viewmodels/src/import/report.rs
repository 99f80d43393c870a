//! What the user is told once an import has ended.

use kartei_core::{ImportReport, Notation, Warning};
use kartei_mvvm::Toast;

use super::remarks::remarks;

/// What an import has done.
pub(crate) fn import_headline(reports: &[ImportReport], notation: Notation) -> String {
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

/// The headline, with all that the import had to guess, left out or flagged.
pub(crate) fn import_toast(reports: &[ImportReport], notation: Notation) -> Toast {
    let message = import_headline(reports, notation);
    let mut details = Vec::new();
    for report in reports {
        let table =
            if reports.len() > 1 { format!("{}: ", report.table.name) } else { String::new() };
        let own = remarks(report.warnings.iter());
        details.extend(own.into_iter().map(|remark| format!("{table}{remark}")));
    }
    let has_warnings = !reports.iter().flat_map(|report| &report.warnings).all(is_as_answered);
    let toast = if has_warnings { Toast::warning(message) } else { Toast::info(message) };
    toast.details(details)
}

/// Whether it only confirms the answer to one of the preview's questions.
fn is_as_answered(warning: &Warning) -> bool {
    matches!(
        warning,
        Warning::Blanked { .. } | Warning::TotalsSkipped { .. } | Warning::UnitsSkipped { .. }
    )
}
