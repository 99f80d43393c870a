//! A hash table from a cell to the code of its entry in a dictionary.
//!
//! In a large column, each lookup misses the processor's caches three times in a row: for the slot,
//! for the entry's bounds, and for the entry's text. That is most of what loading a column costs. A
//! custom hash table can look up a whole batch of cells, and prefetch the memory for all of them at
//! once.

use std::hash::BuildHasher;
use std::hint::black_box;

use foldhash::quality::RandomState;

use super::dictionary::BLANK_CODE;
use super::string_list::StringList;

const MIN_SLOTS: usize = 64;
/// A table of up to this many slots stays in the processor's cache, so prefetching gains nothing.
const MAX_SLOTS_WITHOUT_PREFETCH: usize = 1 << 14;

/// An open-addressing table with linear probing.
#[derive(Default)]
pub(super) struct Interner {
    /// The length is a power of two, and at most half of the slots are occupied.
    slots: Vec<Slot>,
    taken_slots: usize,
    hasher: RandomState,
}

#[derive(Default, Clone, Copy)]
struct Slot {
    hash: u32,
    /// The blank cell needs no slot, so its code marks a free slot.
    code: u32,
}

impl Slot {
    fn is_free(self) -> bool {
        self.code == BLANK_CODE
    }
}

impl Interner {
    /// The number of distinct cells in the hash table.
    pub(super) fn len(&self) -> usize {
        self.taken_slots
    }

    /// Appends the code of each cell to `codes`. A cell that is not in the hash table yet is added
    /// to `entries`.
    pub(super) fn intern_all(
        &mut self,
        cells: &[&[u8]],
        entries: &mut StringList,
        codes: &mut Vec<u32>,
    ) {
        while self.slots.len() < 2 * (self.taken_slots + cells.len()) {
            self.grow();
        }

        let hashes: Vec<_> = cells.iter().map(|cell| self.hasher.hash_one(cell) as u32).collect();
        if self.slots.len() > MAX_SLOTS_WITHOUT_PREFETCH {
            self.prefetch(&hashes, entries);
        }

        for (&cell, hash) in cells.iter().zip(hashes) {
            if cell.is_empty() {
                codes.push(BLANK_CODE);
                continue;
            }
            let holds_cell =
                |slot: Slot| slot.hash == hash && entries.get_bytes(slot.code as usize) == cell;
            let index = self.probe(hash, holds_cell);
            if self.slots[index].is_free() {
                self.slots[index] = Slot { hash, code: entries.push_bytes(cell) };
                self.taken_slots += 1;
            }
            codes.push(self.slots[index].code);
        }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.slots[..])
    }

    /// Reads the memory that looking up `hashes` will need, to get it into the processor's cache.
    /// Each of the three steps is a loop of its own, in which no read waits for another, so the
    /// reads overlap.
    fn prefetch(&self, hashes: &[u32], entries: &StringList) {
        let slots: Vec<_> = hashes.iter().map(|&hash| self.slots[self.first_index(hash)]).collect();

        // If a slot's hash does not match, use code 0 (the blank). Multiplying avoids a branch.
        let codes =
            slots.iter().zip(hashes).map(|(slot, &hash)| slot.code * u32::from(slot.hash == hash));
        let texts: Vec<_> = codes.map(|code| entries.get_bytes(code as usize)).collect();

        let mut first_bytes = 0;
        for text in texts {
            first_bytes ^= text.first().unwrap_or(&0);
        }
        // Without a use of the result, the compiler would drop the reads.
        black_box(first_bytes);
    }

    /// Where probing for `hash` starts. Uses the high bits of the hash, so that growing the table
    /// writes the new slots in order.
    fn first_index(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.slots.len() as u64) >> 32) as usize
    }

    /// The index of the first slot for `hash` that is a match or is free.
    fn probe(&self, hash: u32, is_match: impl Fn(Slot) -> bool) -> usize {
        let wrap_mask = self.slots.len() - 1;
        let mut index = self.first_index(hash);
        while !self.slots[index].is_free() && !is_match(self.slots[index]) {
            index = (index + 1) & wrap_mask;
        }
        index
    }

    fn grow(&mut self) {
        let slot_count = MIN_SLOTS.max(2 * self.slots.len());
        let old_slots = std::mem::replace(&mut self.slots, vec![Slot::default(); slot_count]);
        for slot in old_slots {
            if !slot.is_free() {
                // Nothing counts as a match, so the probe ends at a free slot.
                let free_index = self.probe(slot.hash, |_| false);
                self.slots[free_index] = slot;
            }
        }
    }
}
