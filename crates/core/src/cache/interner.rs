//! Finds a cell's equal among a dictionary's entries.
//!
//! In a large column each lookup misses the processor's caches three times in a row, and that is
//! most of what loading it costs. This table is our own so that it can fetch for many cells at once.

use std::hash::BuildHasher;
use std::hint::black_box;

use foldhash::quality::RandomState;

use super::strings::Strings;

const FIRST_SLOTS: usize = 64;
/// Up to this many stay in the processor's cache anyway.
const CACHED_SLOTS: usize = 1 << 14;

#[derive(Default)]
pub(super) struct Lookup {
    /// Linear probing, in a power of two of which at most half are taken.
    slots: Vec<Slot>,
    taken: usize,
    hasher: RandomState,
}

/// Free while its code is 0, that of the blank.
#[derive(Default, Clone, Copy)]
struct Slot {
    hash: u32,
    code: u32,
}

impl Lookup {
    pub(super) fn len(&self) -> usize {
        self.taken
    }

    /// Gives each cell's code. A new one is added to `entries`.
    pub(super) fn find_all(
        &mut self,
        cells: &[&[u8]],
        entries: &mut Strings,
        codes: &mut Vec<u32>,
    ) {
        while self.slots.len() < 2 * (self.taken + cells.len()) {
            self.grow();
        }
        let hashes: Vec<_> = cells.iter().map(|cell| self.hasher.hash_one(cell) as u32).collect();
        if self.slots.len() > CACHED_SLOTS {
            self.fetch_ahead(&hashes, entries);
        }
        for (cell, hash) in cells.iter().zip(hashes) {
            if cell.is_empty() {
                codes.push(0);
                continue;
            }
            let place = self.place_for(hash, |slot| {
                slot.hash == hash && entries.bytes_of(slot.code as usize) == *cell
            });
            if self.slots[place].code == 0 {
                self.slots[place] = Slot { hash, code: entries.push_bytes(cell) };
                self.taken += 1;
            }
            codes.push(self.slots[place].code);
        }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.slots[..])
    }

    /// No read in these loops waits for another, so they overlap.
    fn fetch_ahead(&self, hashes: &[u32], entries: &Strings) {
        let slots: Vec<_> = hashes.iter().map(|&hash| self.slots[self.home(hash)]).collect();
        let codes =
            slots.iter().zip(hashes).map(|(slot, &hash)| slot.code * u32::from(slot.hash == hash));
        let texts: Vec<_> = codes.map(|code| entries.bytes_of(code as usize)).collect();
        black_box(texts.iter().fold(0, |all, text| all ^ text.first().unwrap_or(&0)));
    }

    /// By the hash's high bits, so that growing writes the slots in order.
    fn home(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.slots.len() as u64) >> 32) as usize
    }

    /// The slot that is wanted, or else a free one.
    fn place_for(&self, hash: u32, is_wanted: impl Fn(Slot) -> bool) -> usize {
        let mut place = self.home(hash);
        while self.slots[place].code != 0 && !is_wanted(self.slots[place]) {
            place = (place + 1) & (self.slots.len() - 1);
        }
        place
    }

    fn grow(&mut self) {
        let larger = vec![Slot::default(); FIRST_SLOTS.max(2 * self.slots.len())];
        for slot in
            std::mem::replace(&mut self.slots, larger).into_iter().filter(|slot| slot.code != 0)
        {
            let place = self.place_for(slot.hash, |_| false);
            self.slots[place] = slot;
        }
    }
}
