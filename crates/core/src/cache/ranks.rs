//! The order of a column's values, as small integers.
//!
//! An entry's *rank* is the number of distinct values that sort before it. Entries with equal
//! values, such as `1.5` and `1.50`, share a rank. The values that fit the field's type come first,
//! then the misfits, and last the blank. Sorting, grouping and finding repeated values then need
//! only the ranks.

use rayon::prelude::*;

use super::dictionary::Dictionary;
use crate::error::Result;
use crate::monitor::Monitor;
use crate::schema::Direction;
use crate::value::Value;

/// Up to this many new entries are inserted one by one. With more, it is cheaper to rank all
/// entries again.
const MAX_INSERTIONS: usize = 64;
const KEYS_PER_CHUNK: usize = 1 << 14;
const PREFIX_BYTES: usize = 12;

#[derive(Default)]
pub(crate) struct Ranks {
    /// Each entry's rank in an ascending sort.
    rank_by_code: Vec<u32>,
    /// For each rank, the code of one entry that has it.
    code_by_rank: Vec<u32>,
    /// How many of the ranks belong to values that fit the field's type.
    fitting_ranks: u32,
}

impl Ranks {
    /// Ranks the entries that have been added to the dictionary since the last call.
    pub(super) fn catch_up(&mut self, dictionary: &Dictionary, monitor: &Monitor) -> Result<()> {
        let new_entries = dictionary.len() - self.rank_by_code.len();
        if new_entries > MAX_INSERTIONS {
            self.rank_all(dictionary, monitor)?;
        } else {
            for _ in 0..new_entries {
                self.rank_next_entry(dictionary);
            }
        }

        let fits = |&code: &u32| dictionary.value(code as usize).is_present();
        self.fitting_ranks = self.code_by_rank.partition_point(fits) as u32;
        Ok(())
    }

    /// The rank of an entry. Misfits and the blank are last in both directions.
    #[inline]
    pub(crate) fn of(&self, code: usize, direction: Direction) -> usize {
        let rank = self.rank_by_code[code];
        if direction == Direction::Descending && rank < self.fitting_ranks {
            (self.fitting_ranks - 1 - rank) as usize
        } else {
            rank as usize
        }
    }

    /// The number of ranks, which is the number of distinct values.
    pub(crate) fn len(&self) -> usize {
        self.code_by_rank.len()
    }

    /// The code of one entry for each rank, in ascending order.
    pub(crate) fn codes_in_order(&self) -> impl Iterator<Item = usize> {
        self.code_by_rank.iter().map(|&code| code as usize)
    }

    /// Like a binary search: `Ok` with the rank of `value`, or `Err` with the rank that it would
    /// get.
    pub(crate) fn search(&self, dictionary: &Dictionary, value: Value) -> Result<usize, usize> {
        let key = value.sort_key();
        self.code_by_rank
            .binary_search_by(|&code| dictionary.value(code as usize).sort_key().cmp(&key))
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.rank_by_code[..]) + size_of_val(&self.code_by_rank[..])
    }

    fn rank_all(&mut self, dictionary: &Dictionary, monitor: &Monitor) -> Result<()> {
        let keys = SortKeys::of(dictionary, monitor)?;
        let mut entries: Vec<_> = (0..dictionary.len() as u32)
            .map(|code| EntryToSort { prefix: Prefix::of(keys.get(code)), code })
            .collect();

        // Most comparisons are decided by the prefixes, which avoids fetching the full keys from
        // memory.
        entries.par_sort_unstable_by(|a, b| {
            a.prefix.cmp(&b.prefix).then_with(|| keys.get(a.code).cmp(keys.get(b.code)))
        });

        self.rank_by_code = vec![0; dictionary.len()];
        self.code_by_rank.clear();
        let are_equal = |a: &EntryToSort, b: &EntryToSort| {
            a.prefix == b.prefix && keys.get(a.code) == keys.get(b.code)
        };
        for (rank, equal_entries) in entries.chunk_by(are_equal).enumerate() {
            for entry in equal_entries {
                self.rank_by_code[entry.code as usize] = rank as u32;
            }
            self.code_by_rank.push(equal_entries[0].code);
        }
        Ok(())
    }

    /// Ranks the first entry that has no rank yet.
    fn rank_next_entry(&mut self, dictionary: &Dictionary) {
        let code = self.rank_by_code.len();
        let rank = match self.search(dictionary, dictionary.value(code)) {
            Ok(shared_rank) => shared_rank,
            Err(new_rank) => {
                self.code_by_rank.insert(new_rank, code as u32);
                // All later values move up by one. Without a branch, this loop is vectorised.
                for rank in &mut self.rank_by_code {
                    *rank += u32::from(*rank >= new_rank as u32);
                }
                new_rank
            }
        };
        self.rank_by_code.push(rank as u32);
    }
}

struct EntryToSort {
    prefix: Prefix,
    code: u32,
}

/// The first twelve bytes of a sort key, as numbers that compare like those bytes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Prefix {
    high: u64,
    low: u32,
}

impl Prefix {
    fn of(key: &[u8]) -> Self {
        let length = key.len().min(PREFIX_BYTES);
        let mut padded = [0; 16];
        padded[..length].copy_from_slice(&key[..length]);
        let bits = u128::from_be_bytes(padded);
        Self { high: (bits >> 64) as u64, low: (bits >> 32) as u32 }
    }
}

/// The sort key of each entry: bytes that compare as the values do.
struct SortKeys {
    /// Each chunk is made by one thread, for `KEYS_PER_CHUNK` consecutive entries.
    chunks: Vec<KeyChunk>,
}

struct KeyChunk {
    /// The keys, end to end.
    bytes: Vec<u8>,
    /// Key `i` lies between `bounds[i]` and `bounds[i + 1]`.
    bounds: Vec<usize>,
}

impl SortKeys {
    fn of(dictionary: &Dictionary, monitor: &Monitor) -> Result<Self> {
        let chunks = (0..dictionary.len()).into_par_iter().chunks(KEYS_PER_CHUNK).map(|codes| {
            monitor.check()?;
            Ok(KeyChunk::of(dictionary, &codes))
        });
        Ok(Self { chunks: chunks.collect::<Result<_>>()? })
    }

    fn get(&self, code: u32) -> &[u8] {
        let chunk = &self.chunks[code as usize / KEYS_PER_CHUNK];
        let index = code as usize % KEYS_PER_CHUNK;
        &chunk.bytes[chunk.bounds[index]..chunk.bounds[index + 1]]
    }
}

impl KeyChunk {
    fn of(dictionary: &Dictionary, codes: &[usize]) -> Self {
        let mut bytes = Vec::new();
        let mut bounds = Vec::with_capacity(codes.len() + 1);
        bounds.push(0);
        for &code in codes {
            dictionary.value(code).write_sort_key(&mut bytes);
            bounds.push(bytes.len());
        }
        bytes.shrink_to_fit();
        Self { bytes, bounds }
    }
}
