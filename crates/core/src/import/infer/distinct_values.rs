//! Collects the values of one column that are needed to suggest choices and links.

use std::hash::BuildHasher;
use std::sync::Arc;

use foldhash::HashMap;
use foldhash::quality::FixedState;
use rayon::slice::ParallelSliceMut;

use crate::schema::Choice;
use crate::value::FieldType;

const MAX_COUNTED_VALUES: usize = 1_000;
/// A longer value cannot be a choice or a key.
const MAX_VALUE_BYTES: usize = 200;

/// Counts a column's first distinct values. Also stores a hash of every value while the column may
/// be a key.
pub(crate) struct DistinctValues {
    /// How often each value has occurred. Counting stops at [`MAX_COUNTED_VALUES`] distinct values.
    counts: HashMap<Box<str>, u64>,
    has_uncounted_values: bool,
    key_search: KeySearch,
    /// A hash for each cell. None once the column cannot be a key, and after
    /// [`finish`](Self::finish).
    hashes: Option<Vec<u64>>,
    /// Set by [`finish`](Self::finish) if the column is a key.
    keys: Option<KeySet>,
}

/// The condition under which a column counts as a key, that is, a possible link target.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum KeySearch {
    Off,
    IfUnique,
    EvenWithRepeats,
}

/// All values of a key column, as sorted hashes.
#[derive(Clone)]
pub(crate) struct KeySet {
    hashes: Arc<[u64]>,
    pub(crate) is_unique: bool,
}

impl KeySearch {
    /// A table's first column is offered as a key even if its values repeat.
    pub(crate) fn for_column(position: usize) -> Self {
        if position == 0 { Self::EvenWithRepeats } else { Self::IfUnique }
    }
}

impl DistinctValues {
    pub(crate) fn new(key_search: KeySearch) -> Self {
        Self {
            counts: HashMap::default(),
            has_uncounted_values: false,
            key_search,
            hashes: if key_search == KeySearch::Off { None } else { Some(Vec::new()) },
            keys: None,
        }
    }

    /// `value` has been trimmed, and is not empty.
    pub(crate) fn add(&mut self, value: &str) {
        if value.len() > MAX_VALUE_BYTES {
            self.has_uncounted_values = true;
            self.hashes = None;
        } else if self.counts.len() == MAX_COUNTED_VALUES {
            self.has_uncounted_values = true;
        } else if let Some(count) = self.counts.get_mut(value) {
            *count += 1;
            if self.key_search == KeySearch::IfUnique {
                self.hashes = None;
            }
        } else {
            self.counts.insert(value.into(), 1);
        }

        if let Some(hashes) = &mut self.hashes {
            hashes.push(key_hash(value));
        }
    }

    /// Whether the values so far still allow the column to be a key.
    pub(crate) fn may_be_key(&self) -> bool {
        self.hashes.is_some()
    }

    /// Decides whether the column is a key. Call this after the last value.
    pub(crate) fn finish(&mut self) {
        let Some(mut hashes) = self.hashes.take() else { return };
        let cell_count = hashes.len();
        hashes.par_sort_unstable();
        hashes.dedup();

        let is_unique = hashes.len() == cell_count;
        if is_unique || self.key_search == KeySearch::EvenWithRepeats {
            self.keys = Some(KeySet { hashes: hashes.into(), is_unique });
        }
    }

    /// Returns the column's values if the column is a key.
    pub(crate) fn keys(&self) -> Option<&KeySet> {
        self.keys.as_ref()
    }

    /// Whether every value of the column has been counted.
    pub(crate) fn is_complete(&self) -> bool {
        !self.has_uncounted_values
    }

    /// Returns the counted values except `blanks`, in arbitrary order.
    pub(crate) fn values<'a>(&'a self, blanks: &'a [&str]) -> impl Iterator<Item = &'a str> {
        self.values_with_counts(blanks).map(|(value, _)| value)
    }

    /// The number of cells that have one of the [`values`](Self::values).
    pub(crate) fn cell_count(&self, blanks: &[&str]) -> u64 {
        self.values_with_counts(blanks).map(|(_, count)| count).sum()
    }

    /// The most frequent values, as choices for a field of type `kind`.
    pub(crate) fn choices(&self, kind: FieldType, blanks: &[&str]) -> Vec<Choice> {
        let mut counts = HashMap::default();
        for (value, count) in self.values_with_counts(blanks) {
            for name in kind.choices_in(value) {
                *counts.entry(name).or_default() += count as usize;
            }
        }
        Choice::most_frequent(counts)
    }

    fn values_with_counts<'a>(
        &'a self,
        blanks: &'a [&str],
    ) -> impl Iterator<Item = (&'a str, u64)> {
        let all = self.counts.iter().map(|(value, &count)| (&**value, count));
        all.filter(|(value, _)| !blanks.contains(value))
    }
}

impl KeySet {
    /// Whether `value` is in the set. Ignores case and surrounding spaces, as link matching does.
    pub(crate) fn contains(&self, value: &str) -> bool {
        self.hashes.binary_search(&key_hash(value.trim())).is_ok()
    }
}

/// The hash of the value in lower case. A value that is in lower case already is not copied.
fn key_hash(value: &str) -> u64 {
    let hasher = FixedState::default();
    let may_have_upper_case =
        value.bytes().any(|byte| byte.is_ascii_uppercase() || !byte.is_ascii());
    if may_have_upper_case { hasher.hash_one(value.to_lowercase()) } else { hasher.hash_one(value) }
}
