//! Suggests the columns whose words for a missing value are stored as blanks.

use super::PreviewedTable;

/// Sets `blanks_null_words` on the columns whose words certainly mean a missing value. A word such
/// as `n/a` is certain if it occurs among numbers or dates. It is then assumed to mean the same in
/// all columns of the import, including text columns.
pub(super) fn suggest(tables: &mut [PreviewedTable]) {
    let plans_by_table: Vec<_> = tables.iter().map(PreviewedTable::plans).collect();

    let mut certain_words: Vec<&str> = Vec::new();
    for plan in plans_by_table.iter().flatten() {
        if let Some(found) = &plan.null_words
            && found.are_only_misfits
        {
            certain_words.extend(&found.words);
        }
    }

    for (table, plans) in tables.iter_mut().zip(&plans_by_table) {
        for plan in plans {
            let Some(found) = &plan.null_words else { continue };
            let are_all_certain = found.words.iter().all(|word| certain_words.contains(word));
            if are_all_certain && table.options(plan).blanks_null_words.is_none() {
                table.options_mut(plan).blanks_null_words = Some(true);
            }
        }
    }
}
