//! The order of a column's values as small integers, which makes each sort a counting sort.

use rayon::prelude::*;

use super::Direction;
use super::column::{Column, Dictionary};
use crate::text::write_sort_key;
use crate::{RowId, Value};

/// Up to this many new entries are slotted in one by one; more are cheaper to sort afresh.
const MAX_INSERTIONS: usize = 64;
const KEYS_PER_TASK: usize = 1 << 14;

#[derive(Default)]
pub(super) struct Ranks {
    /// For each dictionary entry. Equal values have the same rank.
    of_code: Vec<u32>,
    /// For each rank, an entry that has it.
    examples: Vec<u32>,
    /// The ranks below this are of values that fit; then come misfits, and the blank.
    fitting: u32,
}

impl Ranks {
    pub(super) fn catch_up(&mut self, dictionary: &Dictionary) {
        if dictionary.len() - self.of_code.len() > MAX_INSERTIONS {
            self.rebuild(dictionary);
        }
        while self.of_code.len() < dictionary.len() {
            self.insert_next(dictionary);
        }
        let fits = |&code: &u32| {
            !matches!(dictionary.value(code as usize), Value::Misfit(_) | Value::Blank)
        };
        self.fitting = self.examples.partition_point(fits) as u32;
    }

    pub(super) fn of(&self, code: usize, direction: Direction) -> usize {
        let rank = self.of_code[code];
        (if direction == Direction::Descending && rank < self.fitting {
            self.fitting - 1 - rank
        } else {
            rank
        }) as usize
    }

    fn rebuild(&mut self, dictionary: &Dictionary) {
        let chunks: Vec<_> = (0..dictionary.len())
            .into_par_iter()
            .chunks(KEYS_PER_TASK)
            .map(|codes| keys(dictionary, codes))
            .collect();
        let key = |code: u32| {
            let (bytes, bounds) = &chunks[code as usize / KEYS_PER_TASK];
            let index = code as usize % KEYS_PER_TASK;
            &bytes[bounds[index]..bounds[index + 1]]
        };
        // Most comparisons end within the prefix, without a trip to the key itself.
        let mut sorted: Vec<_> =
            (0..dictionary.len() as u32).map(|code| (prefix(key(code)), code)).collect();
        sorted.par_sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| key(a.1).cmp(key(b.1))));

        self.of_code = vec![0; dictionary.len()];
        self.examples.clear();
        for equals in sorted.chunk_by(|a, b| a.0 == b.0 && key(a.1) == key(b.1)) {
            equals
                .iter()
                .for_each(|&(_, code)| self.of_code[code as usize] = self.examples.len() as u32);
            self.examples.push(equals[0].1);
        }
    }

    fn insert_next(&mut self, dictionary: &Dictionary) {
        let code = self.of_code.len();
        let key = sort_key(dictionary.value(code));
        let found = self
            .examples
            .binary_search_by(|&other| sort_key(dictionary.value(other as usize)).cmp(&key));
        let rank = found.unwrap_or_else(|gap| {
            self.examples.insert(gap, code as u32);
            self.of_code.iter_mut().for_each(|rank| *rank += u32::from(*rank >= gap as u32));
            gap
        });
        self.of_code.push(rank as u32);
    }
}

/// A stable sort of `rows` by `column`, whose ranks must be up to date.
pub(super) fn sort(rows: &[RowId], column: &Column, direction: Direction) -> Vec<RowId> {
    let ranks: Vec<u32> =
        rows.iter().map(|&row| column.ranks().of(column.code(row), direction) as u32).collect();
    let mut starts = vec![0_u32; column.ranks().examples.len() + 1];
    ranks.iter().for_each(|&rank| starts[rank as usize + 1] += 1);
    (1..starts.len()).for_each(|rank| starts[rank] += starts[rank - 1]);

    let mut sorted = vec![RowId(0); rows.len()];
    for (&row, rank) in rows.iter().zip(ranks) {
        let place = &mut starts[rank as usize];
        sorted[*place as usize] = row;
        *place += 1;
    }
    sorted
}

/// Bytes that order as the values of one field do.
pub(super) fn sort_key(value: Value) -> Vec<u8> {
    let mut key = Vec::new();
    write_key(value, &mut key);
    key
}

fn write_key(value: Value, key: &mut Vec<u8>) {
    let ordered = |number: i128| (number ^ i128::MIN).to_be_bytes();
    key.push(match value {
        Value::Blank => 2,
        Value::Misfit(_) => 1,
        _ => 0,
    });
    match value {
        Value::Blank => {}
        Value::Text(text) | Value::Misfit(text) => write_sort_key(text, key),
        Value::Boolean(flag) => key.push(flag.into()),
        Value::Date(date) => key.extend(
            [date.year().to_be_bytes(), [date.month() as u8, date.day() as u8]].as_flattened(),
        ),
        Value::DateTime(moment) => key.extend(&(moment.instant() + (1 << 72)).to_be_bytes()[6..]),
        Value::Number(number) => {
            let unit = 10_i128.pow(number.scale());
            let (whole, fraction) =
                (number.mantissa().div_euclid(unit), number.mantissa().rem_euclid(unit));
            key.extend(&ordered(whole << 56)[..9]);
            key.extend(&(fraction * 10_i128.pow(28 - number.scale())).to_be_bytes()[4..]);
        }
    }
}

/// The keys of `codes` end to end, and the bounds between them.
fn keys(dictionary: &Dictionary, codes: Vec<usize>) -> (Vec<u8>, Vec<usize>) {
    let (mut bytes, mut bounds) = (Vec::new(), vec![0]);
    for code in codes {
        write_key(dictionary.value(code), &mut bytes);
        bounds.push(bytes.len());
    }
    (bytes, bounds)
}

fn prefix(key: &[u8]) -> (u64, u32) {
    let mut bytes = [0; 16];
    let length = key.len().min(12);
    bytes[..length].copy_from_slice(&key[..length]);
    let number = u128::from_be_bytes(bytes);
    ((number >> 64) as u64, (number >> 32) as u32)
}
