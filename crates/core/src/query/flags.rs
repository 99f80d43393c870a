//! The rows whose cell is flagged, because it does not fit its field or breaks one of its rules.

use fixedbitset::FixedBitSet;

use super::unique::repeated_rows;
use crate::cache::TableCache;
use crate::error::Result;
use crate::monitor::Monitor;
use crate::schema::Check;

/// Returns the rows that are flagged in the field of `check`. The bits of deleted records are
/// unspecified. `cache` must hold that field's column and, for a comparison rule, the other field's
/// column.
pub(super) fn flagged_rows(
    cache: &mut TableCache,
    check: &Check,
    monitor: &Monitor,
) -> Result<FixedBitSet> {
    monitor.check()?;
    let field = check.field();
    let column = cache.column(field.id)?;
    let mut flagged = column.rows_where(|cell| check.problem_without_comparison(cell).is_some());

    if let Some(other_field) = check.compared_with() {
        let other_column = cache.column(other_field)?;
        for row in cache.existing_rows() {
            if !check.satisfies_comparison(column.cell(row), other_column.cell(row)) {
                flagged.grow_and_insert(row.index());
            }
        }
    }

    if field.settings.rules.unique {
        let repeated = repeated_rows(cache, field.id, monitor)?;
        flagged.extend(repeated.iter().map(|row| row.index()));
    }
    Ok(flagged)
}
