//! The values of one column, as far as choices and links need to know them.

use std::hash::BuildHasher;
use std::sync::Arc;

use foldhash::HashMap;
use foldhash::quality::FixedState;
use rayon::slice::ParallelSliceMut;

use crate::schema::Choice;
use crate::value::FieldType;

const MAX_COUNTED_VALUES: usize = 1_000;
/// A longer value is no choice and no key.
const MAX_VALUE_BYTES: usize = 200;

#[derive(Default)]
pub(super) struct Profile {
    /// How often each of the first different values has come, until there were too many.
    counts: HashMap<Box<str>, u64>,
    has_uncounted_values: bool,
    /// One for each cell, as long as the column may be a key.
    hashes: Option<Vec<u64>>,
    /// A table's first column is offered as a key even if its values repeat.
    is_first: bool,
    has_repeats: bool,
    keys: Option<KeySet>,
}

/// The values of a column that links may lead to, as sorted hashes.
#[derive(Clone)]
pub(super) struct KeySet {
    hashes: Arc<[u64]>,
    pub(super) is_unique: bool,
}

impl Profile {
    pub(super) fn new(collects_keys: bool, is_first: bool) -> Self {
        Self { hashes: collects_keys.then(Vec::new), is_first, ..Self::default() }
    }

    /// `value` is trimmed, and not empty.
    pub(super) fn add(&mut self, value: &str) {
        if value.len() > MAX_VALUE_BYTES {
            self.has_uncounted_values = true;
            self.hashes = None;
        } else if self.counts.len() == MAX_COUNTED_VALUES {
            self.has_uncounted_values = true;
        } else if let Some(count) = self.counts.get_mut(value) {
            *count += 1;
            self.has_repeats = true;
        } else {
            self.counts.insert(value.into(), 1);
        }
        if self.has_repeats && !self.is_first {
            self.hashes = None;
        }
        if let Some(hashes) = &mut self.hashes {
            hashes.push(key_hash(value));
        }
    }

    pub(super) fn may_be_key(&self) -> bool {
        self.hashes.is_some()
    }

    pub(super) fn finish(&mut self) {
        let Some(mut hashes) = self.hashes.take() else { return };
        let count = hashes.len();
        hashes.par_sort_unstable();
        hashes.dedup();
        let is_unique = hashes.len() == count;
        if is_unique || self.is_first {
            self.keys = Some(KeySet { hashes: hashes.into(), is_unique });
        }
    }

    /// None unless links could lead to the column.
    pub(super) fn keys(&self) -> Option<&KeySet> {
        self.keys.as_ref()
    }

    /// Whether [`values`](Self::values) has all of them.
    pub(super) fn is_complete(&self) -> bool {
        !self.has_uncounted_values
    }

    /// The first different values with their counts, but for those that are to be `blanks`.
    pub(super) fn values<'a>(
        &'a self,
        blanks: &'a [&str],
    ) -> impl Iterator<Item = (&'a str, u64)> + Clone {
        let values = self.counts.iter().map(|(value, &count)| (&**value, count));
        values.filter(|(value, _)| !blanks.contains(value))
    }

    /// The most frequent values, as choices for a field of type `kind`.
    pub(super) fn choices(&self, kind: FieldType, blanks: &[&str]) -> Vec<Choice> {
        let mut counts = HashMap::default();
        for (value, count) in self.values(blanks) {
            for name in kind.choices_in(value) {
                *counts.entry(name).or_default() += count as usize;
            }
        }
        Choice::most_frequent(counts)
    }
}

impl KeySet {
    /// As with links, case does not count.
    pub(super) fn contains(&self, value: &str) -> bool {
        self.hashes.binary_search(&key_hash(value.trim())).is_ok()
    }
}

fn key_hash(value: &str) -> u64 {
    let hasher = FixedState::default();
    if value.bytes().any(|byte| byte.is_ascii_uppercase() || !byte.is_ascii()) {
        hasher.hash_one(value.to_lowercase())
    } else {
        hasher.hash_one(value)
    }
}
