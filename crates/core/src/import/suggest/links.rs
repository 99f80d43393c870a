//! Suggests links: columns whose values are found in a key column of another table.

use super::link_names::{self, NameMatch};
use super::{KeyColumn, PreviewedTable};
use crate::import::{ColumnPlan, LinkTarget};
use crate::value::FieldType;

/// If the names match, a link is proposed when the key contains at least this share of the column's
/// values.
const PERCENT_TO_LINK_BY_NAME: u64 = 80;
/// Without matching names, a link needs this many distinct values, and the key must contain them
/// all.
const MIN_VALUES_TO_LINK_WITHOUT_NAME: usize = 3;

/// How well a column's values and name match one key.
struct Candidate<'a> {
    key: &'a KeyColumn,
    /// The number of different values in the column.
    value_count: usize,
    /// The share of those values that the key has.
    percent_found: u64,
    name_match: NameMatch,
}

/// Candidates are compared by these fields, in this order. A greater rank is better.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    has_most_values: bool,
    name_match: NameMatch,
    percent_found: u64,
    is_first_column: bool,
}

/// Picks a target for each link column that has none, and proposes links for columns whose type is
/// undecided.
pub(super) fn suggest(table: &mut PreviewedTable, keys: &[KeyColumn]) {
    let plans = table.plans();
    let mut proposed = Vec::new();
    for plan in &plans {
        let is_link_without_target =
            table.options(plan).kind.is_some_and(FieldType::is_link) && plan.link.is_none();
        if is_link_without_target {
            let target = best_key(table, plan, keys).map(|key| key.target);
            table.options_mut(plan).link = target;
        } else if table.has_undecided_type(plan)
            && let Some(key) = best_likely_key(table, plan, keys)
        {
            proposed.push((plan, key));
        }
    }

    for &(plan, key) in &proposed {
        // If another column links to the same table's first column (a customer's number), this
        // column (the customer's name) is only a copy, and gets no link.
        let is_copy = !key.is_first
            && proposed.iter().any(|(_, other)| other.table == key.table && other.is_first);
        if !is_copy {
            let options = table.options_mut(plan);
            options.kind = Some(FieldType::Link);
            options.link = Some(key.target);
        }
    }
}

/// The best key for a column that the user has made a link, however badly the key fits.
fn best_key<'k>(
    table: &PreviewedTable,
    plan: &ColumnPlan,
    keys: &'k [KeyColumn],
) -> Option<&'k KeyColumn> {
    let values = column_values(table, plan);
    let mut candidates = Vec::new();
    for key in keys.iter().filter(|key| !is_same_column(table, plan, key)) {
        let name_match = link_names::compare(&plan.name, &key.table, &key.name);
        candidates.push(Candidate::new(key, &values, name_match));
    }
    best_of(&candidates)
}

/// The best of the keys that fit well enough to propose a link.
fn best_likely_key<'k>(
    table: &PreviewedTable,
    plan: &ColumnPlan,
    keys: &'k [KeyColumn],
) -> Option<&'k KeyColumn> {
    let values = column_values(table, plan);
    let mut candidates = Vec::new();
    for key in keys.iter().filter(|key| key.values.is_unique && !is_in_same_table(table, key)) {
        let name_match = link_names::compare(&plan.name, &key.table, &key.name);
        // Without a name match the key must contain every value, so stop at the first missing
        // value.
        if name_match == NameMatch::None && !values.iter().all(|value| key.has(value)) {
            continue;
        }
        let candidate = Candidate::new(key, &values, name_match);
        if candidate.is_likely(table, plan) {
            candidates.push(candidate);
        }
    }
    best_of(&candidates)
}

/// The key of the best candidate. The first candidate wins a tie.
fn best_of<'k>(candidates: &[Candidate<'k>]) -> Option<&'k KeyColumn> {
    // `max_by_key` returns the last of equal items, hence the `rev`.
    let best = candidates.iter().rev().max_by_key(|candidate| candidate.rank())?;
    Some(best.key)
}

/// Returns the distinct values that the survey counted for the column.
fn column_values<'a>(table: &'a PreviewedTable, plan: &'a ColumnPlan) -> Vec<&'a str> {
    match table.distinct_values(plan) {
        Some(distinct) => distinct.values(plan.blanks()).collect(),
        None => Vec::new(),
    }
}

fn is_same_column(table: &PreviewedTable, plan: &ColumnPlan, key: &KeyColumn) -> bool {
    key.target == LinkTarget::Imported { sheet: table.import.position, column: plan.column }
}

fn is_in_same_table(table: &PreviewedTable, key: &KeyColumn) -> bool {
    match key.target {
        LinkTarget::Imported { sheet, .. } => sheet == table.import.position,
        LinkTarget::Existing(link) => table.into.is_some_and(|into| into.id == link.table),
    }
}

impl<'a> Candidate<'a> {
    fn new(key: &'a KeyColumn, values: &[&str], name_match: NameMatch) -> Self {
        let found_count = values.iter().filter(|value| key.has(value)).count();
        let percent_found = (found_count * 100 / values.len().max(1)) as u64;
        Self { key, value_count: values.len(), percent_found, name_match }
    }

    fn rank(&self) -> Rank {
        Rank {
            has_most_values: self.percent_found >= PERCENT_TO_LINK_BY_NAME,
            name_match: self.name_match,
            percent_found: self.percent_found,
            is_first_column: self.key.is_first,
        }
    }

    /// Whether the column of `plan` probably refers to the key, and does not just share its values.
    fn is_likely(&self, table: &PreviewedTable, plan: &ColumnPlan) -> bool {
        if self.percent_found < PERCENT_TO_LINK_BY_NAME {
            return false;
        }
        // Two tables of the same kind, such as the lists for two years, share their keys but are
        // not linked.
        let own_keys = table.distinct_values(plan).and_then(|distinct| distinct.keys());
        let is_unique = own_keys.is_some_and(|keys| keys.is_unique);
        let is_key_of_own_table = is_unique && (plan.column == 0 || !self.key.is_first);

        match self.name_match {
            NameMatch::Table => {
                let own_table = table.import.sheet_or_file_name();
                !is_key_of_own_table || !link_names::names_table(&plan.name, own_table)
            }
            NameMatch::Key => !is_key_of_own_table,
            NameMatch::None => {
                // Only text is distinctive: small numbers occur as keys in almost any table.
                let is_distinctive = plan.format.kind.is_text()
                    && self.value_count >= MIN_VALUES_TO_LINK_WITHOUT_NAME;
                is_distinctive
                    && self.key.is_first
                    && !is_key_of_own_table
                    && self.percent_found == 100
            }
        }
    }
}
