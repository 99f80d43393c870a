//! The order of a column's values as small integers, which makes each sort a counting sort.

use rayon::prelude::*;

use super::dictionary::Dictionary;
use crate::error::Result;
use crate::monitor::Monitor;
use crate::schema::Direction;
use crate::value::Value;

/// Up to this many new entries are slotted in one by one; more are cheaper to sort afresh.
const MAX_INSERTIONS: usize = 64;
const KEYS_PER_TASK: usize = 1 << 14;

#[derive(Default)]
pub(crate) struct Ranks {
    /// For each dictionary entry. Equal values have the same rank.
    of_code: Vec<u32>,
    /// For each rank, an entry that has it.
    examples: Vec<u32>,
    /// The ranks below this are of values that fit; then come misfits, and the blank.
    fitting: u32,
}

impl Ranks {
    pub(crate) fn catch_up(&mut self, dictionary: &Dictionary, monitor: &Monitor) -> Result<()> {
        if dictionary.len() - self.of_code.len() > MAX_INSERTIONS {
            self.rebuild(dictionary, monitor)?;
        }
        while self.of_code.len() < dictionary.len() {
            self.insert_next(dictionary);
        }
        let fits = |&code: &u32| dictionary.value(code as usize).is_present();
        self.fitting = self.examples.partition_point(fits) as u32;
        Ok(())
    }

    pub(crate) fn of(&self, code: usize, direction: Direction) -> usize {
        let rank = self.of_code[code];
        (if direction == Direction::Descending && rank < self.fitting {
            self.fitting - 1 - rank
        } else {
            rank
        }) as usize
    }

    pub(crate) fn len(&self) -> usize {
        self.examples.len()
    }

    /// An entry for each rank, in rising order.
    pub(crate) fn examples(&self) -> impl Iterator<Item = usize> {
        self.examples.iter().map(|&code| code as usize)
    }

    /// The rank of `value`, or the one that it would get.
    pub(crate) fn find(&self, dictionary: &Dictionary, value: Value) -> Result<usize, usize> {
        let key = value.sort_key();
        self.examples
            .binary_search_by(|&other| dictionary.value(other as usize).sort_key().cmp(&key))
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.of_code[..]) + size_of_val(&self.examples[..])
    }

    fn rebuild(&mut self, dictionary: &Dictionary, monitor: &Monitor) -> Result<()> {
        let chunks: Vec<_> = (0..dictionary.len())
            .into_par_iter()
            .chunks(KEYS_PER_TASK)
            .map(|codes| monitor.check().map(|()| keys(dictionary, codes)))
            .collect::<Result<_>>()?;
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
        Ok(())
    }

    fn insert_next(&mut self, dictionary: &Dictionary) {
        let code = self.of_code.len();
        let rank = self.find(dictionary, dictionary.value(code)).unwrap_or_else(|gap| {
            self.examples.insert(gap, code as u32);
            self.of_code.iter_mut().for_each(|rank| *rank += u32::from(*rank >= gap as u32));
            gap
        });
        self.of_code.push(rank as u32);
    }
}

/// The keys of `codes` end to end, and the bounds between them.
fn keys(dictionary: &Dictionary, codes: Vec<usize>) -> (Vec<u8>, Vec<usize>) {
    let (mut bytes, mut bounds) = (Vec::new(), Vec::with_capacity(codes.len() + 1));
    bounds.push(0);
    for code in codes {
        dictionary.value(code).write_sort_key(&mut bytes);
        bounds.push(bytes.len());
    }
    bytes.shrink_to_fit();
    (bytes, bounds)
}

fn prefix(key: &[u8]) -> (u64, u32) {
    let mut bytes = [0; 16];
    let length = key.len().min(12);
    bytes[..length].copy_from_slice(&key[..length]);
    let number = u128::from_be_bytes(bytes);
    ((number >> 64) as u64, (number >> 32) as u32)
}
