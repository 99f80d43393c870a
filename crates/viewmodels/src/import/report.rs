//! The messages shown once an import has ended.

use kartei_core::{ImportReport, Notation, Warning};
use kartei_mvvm::Toast;

use super::remarks::remarks_for;

/// One line on what an import has done, such as `Imported 12 records into “Orders”`.
pub(crate) fn import_headline(reports: &[ImportReport], notation: Notation) -> String {
    let added_count: u64 = reports.iter().map(|report| report.added).sum();
    let added = notation.counted(added_count as usize, "record");
    let [only] = reports else {
        return format!("Imported {added} into {}", notation.counted(reports.len(), "table"));
    };

    let table = &only.table.name;
    if only.updated == 0 {
        return format!("Imported {added} into “{table}”");
    }
    let updated = notation.counted(only.updated as usize, "record");
    format!("Added {added} to “{table}” and updated {updated}")
}

/// A toast with the headline. Its details list what the import guessed, left out or flagged.
pub(crate) fn import_toast(reports: &[ImportReport], notation: Notation) -> Toast {
    let mut details = Vec::new();
    for report in reports {
        for remark in remarks_for(&report.warnings) {
            if reports.len() > 1 {
                details.push(format!("{}: {remark}", report.table.name));
            } else {
                details.push(remark);
            }
        }
    }

    let headline = import_headline(reports, notation);
    let mut warnings = reports.iter().flat_map(|report| &report.warnings);
    let toast = if warnings.all(only_confirms_an_answer) {
        Toast::info(headline)
    } else {
        Toast::warning(headline)
    };
    toast.details(details)
}

/// Whether the warning only confirms a choice that the user made in the preview.
fn only_confirms_an_answer(warning: &Warning) -> bool {
    matches!(
        warning,
        Warning::Blanked { .. } | Warning::TotalsSkipped { .. } | Warning::UnitsSkipped { .. }
    )
}
